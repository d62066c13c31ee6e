package soundscape

import (
	"cmp"
	"maps"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// tally sums up some frames. Those that are silent are not among frames.
type tally struct {
	frames, clipped, silent int
	bands                   [acoustics.Bands]histogram
}

func (t *tally) add(f *spectrum.Frame) {
	if f.Silent() {
		t.silent++
		return
	}
	t.frames++
	if f.Clipped {
		t.clipped++
	}
	for b, l := range &f.LevelsDB {
		t.bands[b].add(acoustics.Level(l), f.Clipped)
	}
}

func (t *tally) merge(u *tally) {
	t.frames, t.clipped, t.silent = t.frames+u.frames, t.clipped+u.clipped, t.silent+u.silent
	for b := range t.bands {
		t.bands[b].merge(&u.bands[b])
	}
}

// seconds returns the time for which some frames stand.
func seconds(frames int) float64 { return float64(frames) * spectrum.FrameStep.Seconds() }

// sample names frames that may be pooled.
type sample struct {
	hydrophone string
	biased     bool
}

// split is a sample's frames during some time, by traffic.
type split struct {
	during                    transit.Interval
	shipsNear, noShips, noAIS tally
}

func (s *split) all() *tally {
	all := &tally{}
	all.merge(&s.shipsNear)
	all.merge(&s.noShips)
	all.merge(&s.noAIS)
	return all
}

// tallies sums up an hour, a day or a period.
type tallies map[sample]*split

func (t tallies) merge(u tallies) {
	for key, from := range u {
		if t[key] == nil {
			t[key] = &split{during: from.during}
		}
		to := t[key]
		to.during = to.during.Hull(from.during)
		to.shipsNear.merge(&from.shipsNear)
		to.noShips.merge(&from.noShips)
		to.noAIS.merge(&from.noAIS)
	}
}

func (t tallies) spectra() (rows []Spectrum) {
	for key, s := range t {
		all := s.all()
		row := Spectrum{
			Hydrophone: key.hydrophone, Start: s.during.Start, Biased: key.biased,
			RecordedS: seconds(all.frames), ClippedS: seconds(all.clipped), SilentS: seconds(all.silent),
			ShipsNearS: seconds(s.shipsNear.frames), NoAISS: seconds(s.noAIS.frames),
		}
		for b := range all.bands {
			row.MeanDB[b] = float32(all.bands[b].meanDB())
		}
		rows = append(rows, row)
	}
	return rows
}

func (t tallies) levels() (rows []Level) {
	order := map[bool]int{false: 0, true: 1}
	for _, key := range slices.SortedFunc(maps.Keys(t), func(a, b sample) int {
		return cmp.Or(cmp.Compare(a.hydrophone, b.hydrophone), order[a.biased]-order[b.biased])
	}) {
		s := t[key]
		add := func(traffic string, part *tally) {
			for b := range acoustics.Bands {
				if h := &part.bands[b]; h.frames > 0 {
					rows = append(rows, Level{
						Hydrophone: key.hydrophone, Start: s.during.Start, End: s.during.End, Traffic: traffic, Biased: key.biased, BandHz: b.NominalHz(),
						RecordedS: seconds(h.frames), ClippedS: seconds(h.clipped), SilentS: seconds(part.silent), MeanDB: h.meanDB(),
						P5DB: h.percentileDB(5), P25DB: h.percentileDB(25), P50DB: h.percentileDB(50), P75DB: h.percentileDB(75), P95DB: h.percentileDB(95),
					})
				}
			}
		}
		add(All, s.all())
		add(ShipsNear, &s.shipsNear)
		add(NoShips, &s.noShips)
		add(NoAIS, &s.noAIS)
	}
	return rows
}
