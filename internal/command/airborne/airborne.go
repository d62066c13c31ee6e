// Package airborne reads the recordings of a test to ISO 14509-3, and writes
// its result as text, as JSON and as a test report.
package airborne

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/airborne"
)

// Position is what was measured at one place. A level read off a meter has no Path or Density.
type Position struct {
	airborne.Measurement
	Path      string
	FullScale acoustics.Level
}

// Test is an assessed craft.
type Test struct {
	airborne.Craft
	airborne.Assessment
	Positions [airborne.Positions]Position
	// Notes are reservations that do not bar a result.
	Notes []string
}

// Assess returns the test of a craft, or why there can be none.
func Assess(craft airborne.Craft, positions [airborne.Positions]Position) (*Test, error) {
	t := &Test{Craft: craft, Positions: positions, Notes: []string{}}
	if !craft.Validated() {
		t.Notes = append(t.Notes, "The method was validated on hulls of 11 m and more; consider a pass-by to ISO 14509-1.")
	}
	seen := map[acoustics.Level]int{}
	for i, p := range positions {
		if first := seen[p.Level]; first == 0 {
			seen[p.Level] = i + 1
		} else if p.Path != "" {
			t.Notes = append(t.Notes, fmt.Sprintf("Position %d has the same recording as position %d.", i+1, first))
		}
	}
	var err error
	if t.Assessment, err = airborne.Assess(craft, t.levels()); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Test) levels() (levels [airborne.Positions]acoustics.Level) {
	for i, p := range t.Positions {
		levels[i] = p.Level
	}
	return levels
}

// Outlet says where the exhaust leaves the craft.
func (t *Test) Outlet() string {
	if t.ExhaustAboveWater {
		return "above-water"
	}
	return "underwater"
}

// WriteText writes the result and its terms for people.
func (t *Test) WriteText(w io.Writer) error {
	var b strings.Builder
	row := func(name string, l acoustics.Level) { fmt.Fprintf(&b, "%-32s %5.1f\n", name, l) }
	fmt.Fprintf(&b, "ISO 14509-3: hull %g m, %g kn, Froude number %.2f, %s exhaust\n", t.HullLengthM, t.SpeedKn, t.Froude(), t.Outlet())
	b.WriteString("A-weighted levels in dB re 20 µPa\n\n")
	for i, p := range t.Positions {
		row(fmt.Sprint("Position ", i+1), p.Level)
	}
	row("On board, LpOB", t.OnBoard)
	row(fmt.Sprintf("Exhaust at 25 m, LpOB − %g dB", t.Attenuation), t.Exhaust)
	row("Hull form at 25 m, LpHF", t.HullForm)
	row("Result at 25 m, LpAmax", t.Maximum)
	for _, note := range t.Notes {
		fmt.Fprintf(&b, "\n%s\n", note)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// WriteJSON writes them as one line of JSON.
func (t *Test) WriteJSON(w io.Writer) error {
	var waterlineM *float64
	if t.WaterlineLengthM > 0 {
		waterlineM = &t.WaterlineLengthM
	}
	return json.NewEncoder(w).Encode(map[string]any{
		"standard": "ISO 14509-3:2009", "unit": "dB re 20 µPa, A-weighted",
		"speed_kn": t.SpeedKn, "hull_length_m": t.HullLengthM, "waterline_length_m": waterlineM,
		"froude_number": t.Froude(), "exhaust": t.Outlet(), "positions_db": t.levels(),
		"on_board_db": t.OnBoard, "attenuation_db": t.Attenuation, "exhaust_db": t.Exhaust,
		"hull_form_db": t.HullForm, "result_db": t.Maximum, "notes": t.Notes,
	})
}
