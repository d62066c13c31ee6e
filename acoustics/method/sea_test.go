package method_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/acoustics/propagation"
	"github.com/passby/passby/acoustics/spectrum"
	"github.com/passby/passby/acoustics/transit"
)

// seaBands is the number of bands that a sea simulates: up to 4 kHz.
const seaBands = 27

// sea simulates the frames of a station, band by band. Its sound travels by coherent images,
// which screening does not use, and its ships are not as JOMOPANS-ECHO predicts them.
type sea struct {
	site  method.Site
	fixes []transit.Fix
	// water is the true water, which may differ from the site's.
	water   propagation.Water
	sources []soundSource
	// gainDB is the error in a hydrophone's gain at a time.
	gainDB func(hydrophone string, seconds float64) float64
	// clockS is how far the recorder's clock is ahead.
	clockS float64
	// The recording runs from fromS to untilS.
	fromS, untilS float64
	seed          uint64
	frames        map[string][]spectrum.Frame
}

// bandPowers holds a power for each band of a sea.
type bandPowers [seaBands]float64

// soundSource returns the mean power that a hydrophone receives at a time in seconds from noon.
type soundSource func(h method.Hydrophone, seconds float64) bandPowers

// newSea returns a sea without ships, whose hydrophones hang one above the other.
func newSea(waterM float64, seabed string, depthsM ...float64) *sea {
	sediment, _ := propagation.SeabedNamed(seabed)
	s := &sea{water: propagation.Water{DepthM: waterM, SoundSpeedMPS: 1500, Seabed: sediment}}
	s.fromS = -720
	s.untilS = 720
	s.site = method.Site{Name: "s", Water: s.water}
	for i, depthM := range depthsM {
		s.site.Hydrophones = append(s.site.Hydrophones, hydrophone(fmt.Sprint("h", i+1), 0, 0, depthM))
	}
	s.addNoise(func(acoustics.Band) float64 { return 82 }, func(float64) float64 { return 1 })
	return s
}

// addNoise adds noise with some band levels, whose power is multiplied by an envelope.
func (s *sea) addNoise(levelDB func(acoustics.Band) float64, envelope func(seconds float64) float64) {
	var full bandPowers
	for b := range full {
		full[b] = power(levelDB(acoustics.Band(b)))
	}
	s.sources = append(s.sources, func(_ method.Hydrophone, seconds float64) bandPowers {
		now := full
		floats.Scale(envelope(seconds), now[:])
		return now
	})
}

func power(db float64) float64 { return math.Pow(10, db/10) }

// vessel sails east past the station.
type vessel struct {
	cpaS, rangeM, speedMPS float64
	// levelDB is the source level of its loudest band, which is at peakHz.
	levelDB, peakHz float64
	depthM          float64
	// asternDB is how much louder it is astern than abeam.
	asternDB float64
	// mmsi is 0 for a vessel without AIS.
	mmsi    uint32
	lengthM float64
}

func tanker(mmsi uint32, cpaS, rangeM float64) vessel {
	return vessel{
		cpaS: cpaS, rangeM: rangeM, speedMPS: 7, levelDB: 172, peakHz: 60, depthM: 6, asternDB: 2,
		mmsi: mmsi, lengthM: 180,
	}
}

func (s *sea) add(v vessel) {
	if v.mmsi != 0 {
		for _, fix := range eastbound(v.mmsi, v.cpaS, v.rangeM, v.speedMPS) {
			fix.Vessel.LengthM = v.lengthM
			s.fixes = append(s.fixes, fix)
		}
	}
	var source bandPowers
	for b := range source {
		ratio := acoustics.Band(b).CentreHz() / v.peakHz
		source[b] = power(v.levelDB) * 2 / (ratio + 1/ratio)
	}
	s.sources = append(s.sources, func(h method.Hydrophone, seconds float64) bandPowers {
		if math.Abs(seconds-v.cpaS) > 600 {
			return bandPowers{}
		}
		alongM := (seconds - v.cpaS) * v.speedMPS
		rangeM := math.Hypot(alongM, v.rangeM)
		// A real ship's level wanders by about a decibel.
		wanderDB := 0.7*math.Sin(0.8*seconds) + 0.5*math.Sin(0.13*seconds+v.rangeM)
		received := imageGains(s.water, v.depthM, h.DepthM, rangeM)
		floats.Mul(received[:], source[:])
		floats.Scale(power(v.asternDB*alongM/rangeM+wanderDB), received[:])
		return received
	})
}

type imagePath struct {
	WaterM, SourceM, ReceiverM, Step float64
	Seabed                           string
}

// imageCache holds the gains at ranges that grow in steps of 3 %.
var imageCache = map[imagePath]bandPowers{}

// imageGains interpolates the gains by coherent images.
func imageGains(w propagation.Water, sourceM, receiverM, rangeM float64) bandPowers {
	const rangeStep = 1.03
	at := func(step float64) bandPowers {
		key := imagePath{w.DepthM, sourceM, receiverM, step, w.Seabed.Name}
		gains, ok := imageCache[key]
		if ok {
			return gains
		}
		path := propagation.Path{RangeM: math.Pow(rangeStep, step), SourceDepthM: sourceM, ReceiverDepthM: receiverM}
		for b := range gains {
			loss, _ := propagation.Images{}.Loss(w, path, acoustics.Band(b))
			gains[b] = float64((-loss).Power())
		}
		imageCache[key] = gains
		return gains
	}
	step, fraction := math.Modf(math.Log(rangeM) / math.Log(rangeStep))
	nearer, farther := at(step), at(step+1)
	floats.Scale(1-fraction, nearer[:])
	floats.AddScaled(nearer[:], fraction, farther[:])
	return nearer
}

// record makes a hydrophone's frames. The power of a band scatters as that of Gaussian noise
// does, and by the same random numbers whatever the sources are.
func (s *sea) record(h method.Hydrophone) []spectrum.Frame {
	random := rand.NewPCG(s.seed, uint64(h.DepthM))
	var scatter [seaBands]distuv.Gamma
	for b := range scatter {
		lowerHz, upperHz := acoustics.Band(b).EdgesHz()
		cells := 0.6 * (upperHz - lowerHz)
		scatter[b] = distuv.Gamma{Alpha: cells, Beta: cells, Src: random}
	}
	var frames []spectrum.Frame
	for seconds := s.fromS; seconds < s.untilS; seconds += 0.5 {
		var mean bandPowers
		for _, source := range s.sources {
			received := source(h, seconds)
			floats.Add(mean[:], received[:])
		}
		if s.gainDB != nil {
			floats.Scale(power(s.gainDB(h.ID, seconds)), mean[:])
		}
		frame := spectrum.Frame{Centre: noon.Add(transit.Seconds(seconds + s.clockS))}
		for b := range frame.LevelsDB {
			frame.LevelsDB[b] = float32(math.NaN())
			if b < seaBands {
				frame.LevelsDB[b] = float32(10 * math.Log10(mean[b]*scatter[b].Rand()))
			}
		}
		frames = append(frames, frame)
	}
	return frames
}

func (s *sea) Frames(hydrophone string, during transit.Interval) ([]spectrum.Frame, error) {
	all := s.frames[hydrophone]
	from := func(t time.Time) int {
		return sort.Search(len(all), func(i int) bool { return !all[i].Centre.Before(t) })
	}
	return all[from(during.Start):max(from(during.Start), from(during.End))], nil
}

// measure returns the measurements of all passes by MMSI.
func (s *sea) measure(t *testing.T, m method.Method) map[uint32]*method.Measurement {
	t.Helper()
	if s.frames == nil {
		s.recordAll()
	}
	var all []*method.Measurement
	byMMSI := map[uint32]*method.Measurement{}
	for _, pass := range m.Passes(&s.site, transit.Clean(slices.Clone(s.fixes)), day) {
		result, err := m.Measure(pass, s)
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, result)
		byMMSI[pass.MMSI] = result
	}
	if err := m.Reconcile(all); err != nil {
		t.Fatal(err)
	}
	return byMMSI
}

func (s *sea) recordAll() {
	s.frames = map[string][]spectrum.Frame{}
	for _, h := range s.site.Hydrophones {
		s.frames[h.ID] = s.record(h)
	}
}

// skipping returns echo without some checks.
func skipping(checks ...method.Check) method.Method {
	m := method.Echo()
	m.SkipChecks = checks
	return m
}
