package report

import (
	"math"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/schemas"
)

// reception summarises the rows of the table windows for one pass at one hydrophone.
type reception struct {
	hydrophone string
	// excluded is set if the hydrophone does not count in the levels.
	excluded bool
	// dataWindow spans all the windows.
	dataWindow transit.Interval
	// rangeM is the least slant range of the windows.
	rangeM float64
	// spl is the power mean over the windows.
	spl        acoustics.Spectrum
	background acoustics.Spectrum
}

// receptionsOf returns the reception at each hydrophone. The rows are of one pass, and are grouped by hydrophone.
func receptionsOf(rows []schemas.Window) []reception {
	var receptions []reception
	for len(rows) > 0 {
		end := 1
		for end < len(rows) && rows[end].Hydrophone == rows[0].Hydrophone {
			end++
		}
		receptions = append(receptions, newReception(rows[:end]))
		rows = rows[end:]
	}
	return receptions
}

// newReception summarises the rows of one hydrophone.
func newReception(rows []schemas.Window) reception {
	first := &rows[0]
	r := reception{
		hydrophone: first.Hydrophone,
		excluded:   first.Excluded,
		dataWindow: transit.Interval{Start: first.Start, End: first.End},
		rangeM:     first.SlantRangeM,
		background: acoustics.UnknownSpectrum(),
	}
	var levels [acoustics.Bands][]acoustics.Level
	for i := range rows {
		row := &rows[i]
		r.dataWindow = r.dataWindow.Hull(transit.Interval{Start: row.Start, End: row.End})
		r.rangeM = min(r.rangeM, row.SlantRangeM)
		if band, ok := acoustics.BandAt(row.BandHz); ok {
			levels[band] = append(levels[band], acoustics.Level(row.SPLDB))
			r.background[band] = acoustics.Level(row.BackgroundDB)
		}
	}
	for band := range levels {
		r.spl[band] = acoustics.PowerMean(levels[band])
	}
	return r
}

// backgroundIntervals returns when a reception's background was measured. No table stores those times,
// so it measures the pass again. It returns no intervals unless that reproduces the stored background.
func (d *dayData) backgroundIntervals(pass *method.Pass, stored reception) ([]transit.Interval, error) {
	measurement, err := d.method.Measure(pass, d.frames)
	if err != nil {
		return nil, err
	}
	for _, measured := range measurement.Receptions {
		if measured.Hydrophone.ID == stored.hydrophone && reproduces(measured.Background, stored.background) {
			return measured.BackgroundFrom, nil
		}
	}
	return nil, nil
}

// reproduces reports whether measured agrees with stored in every band where stored is known.
func reproduces(measured, stored acoustics.Spectrum) bool {
	const toleranceDB = 0.01
	for band, level := range stored {
		agrees := math.Abs(float64(level-measured[band])) < toleranceDB
		if level.Known() && !agrees {
			return false
		}
	}
	return true
}
