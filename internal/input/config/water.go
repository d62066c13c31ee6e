package config

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

// The range of believable sound speeds in m/s.
const slowestMPS, fastestMPS = 1380, 1620

func (l *loader) readWater(n *node) (w propagation.Water) {
	n = n.allow("depth_m", "sound_speed_mps", "temperature_c", "salinity_psu", "ph", "profile", "seabed")
	w.DepthM = n.need("depth_m", "the depth of the water in metres").number(1, 11_000)
	if n.get("temperature_c").present() || n.get("salinity_psu").present() {
		c := &w.Chemistry
		c.TemperatureC = n.need("temperature_c", "the temperature near the surface").number(-2, 40)
		c.SalinityPSU, c.PH = n.need("salinity_psu", "the salinity near the surface").number(0, 45), cmp.Or(n.get("ph").number(6, 9), 8)
		w.SoundSpeedMPS = acoustics.SoundSpeedMPS(c.TemperatureC, c.SalinityPSU, 0)
	}
	profile := n.get("profile")
	l.readTable(profile, profile.path(), func(file *io.SectionReader) (err error) {
		if w.Profile, err = readProfile(file); err == nil {
			w.SoundSpeedMPS = w.Profile[0].SpeedMPS
		}
		return err
	})
	if speed := n.get("sound_speed_mps"); speed.present() || w.SoundSpeedMPS == 0 && !profile.present() {
		w.SoundSpeedMPS = n.need("sound_speed_mps", "it, or temperature_c and salinity_psu, or a profile").number(slowestMPS, fastestMPS)
	}

	seabed := n.need("seabed", "one of "+strings.Join(seabedNames(), ", "))
	if seabed.kind == list && len(seabed.members) == 0 {
		seabed.fault("seabed is empty; name a sediment")
	}
	var depthM float64
	for i, layer := range seabed.items() {
		s, thickness := readSediment(layer), layer.get("thickness_m")
		if i == 0 {
			w.Seabed = s
		} else {
			w.Strata = append(w.Strata, propagation.Stratum{DepthM: depthM, Seabed: s})
		}
		if last := i == len(seabed.items())-1; last == thickness.present() {
			layer.fault("every layer of the seabed but the last needs a thickness_m, and the last has none")
		}
		depthM += thickness.number(0.01, 5000)
	}
	return w
}

func seabedNames() (names []string) {
	for _, s := range propagation.Seabeds() {
		names = append(names, s.Name)
	}
	return names
}

// readSediment reads a name, a mapping with a name, or a sediment's three numbers.
func readSediment(n *node) propagation.Seabed {
	if n.kind == mapping && n.get("sediment").present() {
		n = n.allow("sediment", "thickness_m").get("sediment")
	}
	if n.kind != mapping {
		s, _ := propagation.SeabedNamed(n.choice(seabedNames()...))
		return s
	}
	n = n.allow("speed_ratio", "density_ratio", "attenuation_db_per_wavelength", "thickness_m", "sediment")
	return propagation.Seabed{
		Name:                       "custom",
		SoundSpeedRatio:            n.need("speed_ratio", "its sound speed over that of the water above").number(0.8, 5),
		DensityRatio:               n.need("density_ratio", "its density over that of the water").number(1, 4),
		AttenuationDBPerWavelength: n.need("attenuation_db_per_wavelength", "its attenuation").number(0, 5),
	}
}

// readProfile reads a cast: depths with sound speeds, or with temperatures and salinities.
func readProfile(file *io.SectionReader) (profile []propagation.Sounding, err error) {
	missing := errors.New("it has no row of column names with depth_m, and sound_speed_mps or temperature_c and salinity_psu")
	t, err := openTable(file, missing, func(cells []string) bool { return columnIn(cells, "depth depthm") >= 0 })
	if err != nil {
		return nil, err
	}
	depth, errDepth := t.quantity("depth", metres, 1)
	speed, errSpeed := t.quantity("soundspeed soundvelocity speed", speeds, 1)
	temperature, errTemperature := t.quantity("temperature temp", map[string]float64{"c": 1, "degc": 1}, 1)
	salinity := quantity{columnIn(t.Header, "salinity salinitypsu"), 1}
	if err := cmp.Or(errDepth, errSpeed, errTemperature); err != nil {
		return nil, err
	} else if speed.column < 0 && min(temperature.column, salinity.column) < 0 {
		return nil, missing
	}
	err = t.rows(func() error {
		depthM, errDepth := t.value(depth, -2, 11_000)
		mps, errSpeed := t.value(speed, slowestMPS, 1750)
		c, errTemperature := t.value(temperature, -2, 40)
		psu, errSalinity := t.value(salinity, 0, 45)
		if math.IsNaN(mps) {
			mps = acoustics.SoundSpeedMPS(c, psu, depthM)
		}
		if depthM >= 0 && !math.IsNaN(mps) {
			profile = append(profile, propagation.Sounding{DepthM: depthM, SpeedMPS: mps})
		}
		return cmp.Or(errDepth, errSpeed, errTemperature, errSalinity)
	})
	if err == nil && len(profile) < 2 {
		err = fmt.Errorf("it has %d soundings, and a profile needs two or more", len(profile))
	}
	return byTheMetre(profile), err
}

// byTheMetre averages a cast, down and up, in steps of a metre.
func byTheMetre(cast []propagation.Sounding) (profile []propagation.Sounding) {
	slices.SortStableFunc(cast, func(a, b propagation.Sounding) int { return cmp.Compare(a.DepthM, b.DepthM) })
	var n float64
	for i, s := range cast {
		if i == 0 || math.Round(s.DepthM) != math.Round(cast[i-1].DepthM) {
			profile, n = append(profile, s), 0
		}
		mean := &profile[len(profile)-1]
		n++
		mean.DepthM, mean.SpeedMPS = mean.DepthM+(s.DepthM-mean.DepthM)/n, mean.SpeedMPS+(s.SpeedMPS-mean.SpeedMPS)/n
	}
	return profile
}
