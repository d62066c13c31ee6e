package config

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/passby/passby/acoustics"
	"github.com/passby/passby/acoustics/propagation"
)

var errNotProfile = errors.New(
	"it has no row of column names with depth_m, and sound_speed_mps or temperature_c and salinity_psu")

// The quantities of a cast.
var (
	castDepth = quantity{
		names: []string{"depth"},
		units: toMetres,
		low:   -2, // a cast may begin above the surface; such rows are skipped
		high:  maxDepthM,
	}
	castSoundSpeed = quantity{
		names: []string{"soundspeed", "soundvelocity", "speed"},
		units: toMetresPerSecond,
		low:   minSoundSpeedMPS,
		high:  maxDeepSoundSpeedMPS,
	}
	castTemperature = quantity{
		names: []string{"temperature", "temp"},
		units: unitScales{"c": 1, "degc": 1},
		low:   minTemperatureC,
		high:  maxTemperatureC,
	}
)

// castColumns holds the columns of a cast.
type castColumns struct{ depth, soundSpeed, temperature, salinity numberColumn }

// readProfile reads a sound speed profile from a cast: depths with sound speeds, or with temperatures and salinities.
func readProfile(file *io.SectionReader) ([]propagation.Sounding, error) {
	t, err := openTable(file, errNotProfile, func(cells []string) bool { return hasColumn(cells, "depth", "depthm") })
	if err != nil {
		return nil, err
	}
	columns, err := findCastColumns(t)
	if err != nil {
		return nil, err
	}
	var cast []propagation.Sounding
	err = t.forEachRow(func() error {
		sounding, err := readSounding(t, columns)
		if err != nil {
			return err
		}
		if sounding.DepthM >= 0 && !math.IsNaN(sounding.SpeedMPS) {
			cast = append(cast, sounding)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(cast) < 2 {
		return nil, fmt.Errorf("it has %d soundings, and a profile needs two or more", len(cast))
	}
	return averageByMetre(cast), nil
}

func findCastColumns(t table) (castColumns, error) {
	depth, errDepth := t.findQuantity(castDepth)
	soundSpeed, errSoundSpeed := t.findQuantity(castSoundSpeed)
	temperature, errTemperature := t.findQuantity(castTemperature)
	if err := cmp.Or(errDepth, errSoundSpeed, errTemperature); err != nil {
		return castColumns{}, err
	}
	salinity := numberColumn{index: findColumn(t.Header, "salinity", "salinitypsu"), scale: 1, high: maxSalinityPSU}
	canDeriveSpeed := temperature.present() && salinity.present()
	if !soundSpeed.present() && !canDeriveSpeed {
		return castColumns{}, errNotProfile
	}
	return castColumns{depth: depth, soundSpeed: soundSpeed, temperature: temperature, salinity: salinity}, nil
}

// readSounding reads the current row. A value that the row does not give is NaN.
func readSounding(t table, columns castColumns) (propagation.Sounding, error) {
	depthM, errDepth := t.number(columns.depth)
	speedMPS, errSpeed := t.number(columns.soundSpeed)
	temperatureC, errTemperature := t.number(columns.temperature)
	salinityPSU, errSalinity := t.number(columns.salinity)
	if err := cmp.Or(errDepth, errSpeed, errTemperature, errSalinity); err != nil {
		return propagation.Sounding{}, err
	}
	if math.IsNaN(speedMPS) {
		speedMPS = acoustics.SoundSpeedMPS(temperatureC, salinityPSU, depthM)
	}
	return propagation.Sounding{DepthM: depthM, SpeedMPS: speedMPS}, nil
}

// averageByMetre sorts a cast by depth, and averages the soundings whose depths round to the same metre.
// That merges the way down with the way up.
func averageByMetre(cast []propagation.Sounding) []propagation.Sounding {
	slices.SortStableFunc(cast, func(a, b propagation.Sounding) int { return cmp.Compare(a.DepthM, b.DepthM) })
	var profile []propagation.Sounding
	var count float64 // the number of soundings in the last mean
	for i, sounding := range cast {
		startsNewMetre := i == 0 || math.Round(sounding.DepthM) != math.Round(cast[i-1].DepthM)
		if startsNewMetre {
			profile = append(profile, sounding)
			count = 0
		}
		count++
		mean := &profile[len(profile)-1]
		mean.DepthM += (sounding.DepthM - mean.DepthM) / count
		mean.SpeedMPS += (sounding.SpeedMPS - mean.SpeedMPS) / count
	}
	return profile
}
