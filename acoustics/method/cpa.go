package method

// CPARule says how the time of the closest point of approach is found.
type CPARule struct {
	// From is ais to centre the windows on the CPA of the track,
	// or acoustic to centre them on the CPA that the sound shows.
	From string `json:"from" range:"ais acoustic"`
	// SearchS is how far from the AIS time to search for the acoustic CPA. 0 turns the search off.
	SearchS float64 `json:"search_s" range:"0 600"`
}

// The values of [CPARule.From].
const (
	cpaFromAIS   = "ais"
	cpaFromSound = "acoustic"
)
