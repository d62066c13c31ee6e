package soundscape

import (
	"cmp"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/internal/dataset"
)

// series identifies frames that may be pooled: a hydrophone's frames on either the biased or the unbiased days.
type series struct {
	hydrophone string
	biased     bool
}

// compareSeries orders by hydrophone, and then puts the unbiased series first.
func compareSeries(a, b series) int {
	switch {
	case a.hydrophone != b.hydrophone:
		return cmp.Compare(a.hydrophone, b.hydrophone)
	case a.biased == b.biased:
		return 0
	case a.biased:
		return 1
	default:
		return -1
	}
}

// summary holds the tallies of an hour, a day or a period.
type summary map[series]*trafficTallies

func (s summary) merge(other summary) {
	for key, tallies := range other {
		if s[key] == nil {
			s[key] = &trafficTallies{during: tallies.during}
		}
		s[key].merge(tallies)
	}
}

// spectra returns the mean spectrum of each series, in no particular order.
func (s summary) spectra() []Spectrum {
	var rows []Spectrum
	for key, tallies := range s {
		total := tallies.total()
		row := Spectrum{
			Hydrophone: key.hydrophone,
			Start:      tallies.during.Start,
			Biased:     key.biased,
			RecordedS:  seconds(total.frames),
			ClippedS:   seconds(total.clipped),
			SilentS:    seconds(total.silent),
			NoAISS:     seconds(tallies.noAIS.frames),
		}
		for band := range total.bands {
			row.MeanDB[band] = float32(total.bands[band].meanDB())
		}
		rows = append(rows, row)
	}
	return rows
}

// levels returns the rows of a table, in order of series, traffic and band.
func (s summary) levels() []dataset.SoundscapeRow {
	var rows []dataset.SoundscapeRow
	for _, key := range slices.SortedFunc(maps.Keys(s), compareSeries) {
		tallies := s[key]
		common := dataset.SoundscapeRow{
			Hydrophone: key.hydrophone,
			Start:      tallies.during.Start,
			End:        tallies.during.End,
			Biased:     key.biased,
		}
		rows = appendLevels(rows, common, All, tallies.total())
		rows = appendLevels(rows, common, ShipsNear, &tallies.shipsNear)
		rows = appendLevels(rows, common, NoShips, &tallies.noShips)
		rows = appendLevels(rows, common, NoAIS, &tallies.noAIS)
	}
	return rows
}

// appendLevels appends a row for each band in which a tally has levels. Each row starts as a copy of common.
func appendLevels(
	rows []dataset.SoundscapeRow, common dataset.SoundscapeRow, traffic string, t *tally,
) []dataset.SoundscapeRow {
	for band := range acoustics.Bands {
		levels := &t.bands[band]
		if levels.frames == 0 {
			continue
		}
		row := common
		row.Traffic = traffic
		row.BandHz = band.NominalHz()
		row.RecordedS = seconds(levels.frames)
		row.ClippedS = seconds(levels.clipped)
		row.SilentS = seconds(t.silent)
		row.MeanDB = levels.meanDB()
		row.P5DB = levels.percentileDB(5)
		row.P25DB = levels.percentileDB(25)
		row.P50DB = levels.percentileDB(50)
		row.P75DB = levels.percentileDB(75)
		row.P95DB = levels.percentileDB(95)
		rows = append(rows, row)
	}
	return rows
}

// seconds returns the recording time that a number of frames represents.
func seconds(frames int) float64 { return float64(frames) * spectrum.FrameStep.Seconds() }
