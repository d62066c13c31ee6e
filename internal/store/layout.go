// Package store knows OUT: where each table's files lie, and the records from
// which a run learns what is stale.
//
//	OUT/spl/station=S/date=D/HH.parquet
//	OUT/tracks/station=S/date=D/part-0.parquet, and likewise problems
//	OUT/levels/method=M/station=S/date=D/part-0.parquet, and likewise transits and windows
//	OUT/runs/station=S/TIME.json
//	OUT/_passby/station=S/…
//
// A file's name follows from what it holds, so doing work twice replaces a file
// and never doubles a row.
package store

import (
	"context"
	"fmt"
	"net/url"
	"path"
	"strings"
	"time"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/storage"
)

// The tables.
const (
	SPL      = "spl"
	Tracks   = "tracks"
	Problems = "problems"
	Transits = "transits"
	Windows  = "windows"
	Levels   = "levels"
)

const private = "_passby"

// Day is a day of UTC, written as 2025-03-04.
type Day string

// DayOf returns the day of an instant.
func DayOf(t time.Time) Day { return Day(t.UTC().Format(time.DateOnly)) }

// Interval returns the day's time.
func (d Day) Interval() transit.Interval {
	start, _ := time.Parse(time.DateOnly, string(d))
	return transit.Interval{Start: start, End: start.Add(24 * time.Hour)}
}

// Add returns the day n days later.
func (d Day) Add(n int) Day { return DayOf(d.Interval().Start.AddDate(0, 0, n)) }

// Hour returns the time of an hour, which may be −1 or 24 to reach a neighbouring day.
func (d Day) Hour(h int) transit.Interval {
	start := d.Interval().Start.Add(time.Duration(h) * time.Hour)
	return transit.Interval{Start: start, End: start.Add(time.Hour)}
}

// Station is one station's part of an OUT. Its methods name files relative to OUT.
type Station struct{ Out, Name string }

// partition returns a folder's name, with all that a path or a glob could misread escaped as Hive does.
func partition(key, value string) string {
	return key + "=" + strings.ReplaceAll(url.QueryEscape(value), "+", "%20")
}

// Path returns where a file is.
func (s Station) Path(file string) string { return storage.Join(s.Out, file) }

// TableFile names a day's file of the tables tracks and problems.
func (s Station) TableFile(table string, d Day) string {
	return path.Join(table, partition("station", s.Name), partition("date", string(d)), "part-0.parquet")
}

// ResultFile names a day's file of the tables transits, windows and levels.
func (s Station) ResultFile(table, method string, d Day) string {
	return s.TableFile(path.Join(table, partition("method", method)), d)
}

// HourFile names the file of an hour's frames. A neighbour's hour is kept out of the table.
func (s Station) HourFile(d Day, hour int) string {
	if hour < 0 || hour > 23 {
		return s.dayFile(d, fmt.Sprintf("hour%+d.frames", hour))
	}
	return path.Join(path.Dir(s.TableFile(SPL, d)), fmt.Sprintf("%02d.parquet", hour))
}

// MarginFile names the file of the fixes just before and after a day.
func (s Station) MarginFile(d Day) string { return s.dayFile(d, "margin.fixes") }

func (s Station) privateFile(elements ...string) string {
	return path.Join(private, partition("station", s.Name), path.Join(elements...))
}

func (s Station) dayFile(d Day, name string) string {
	return s.privateFile(partition("date", string(d)), name)
}

// list returns the files that a glob matches.
func (s Station) list(ctx context.Context, glob string) (files []string, err error) {
	found, err := storage.Pattern(glob).Find(ctx, s.Out)
	for _, f := range found {
		files = append(files, f.Name)
	}
	return files, err
}

// folders returns globs for all the folders in which the station has files.
func (s Station) folders() []string {
	folders := []string{s.privateFile()}
	for _, table := range []string{SPL, Tracks, Problems, Transits + "/*", Windows + "/*", Levels + "/*"} {
		folders = append(folders, path.Join(table, partition("station", s.Name)))
	}
	return folders
}

// Files returns the set of the station's files.
func (s Station) Files(ctx context.Context) (map[string]bool, error) {
	set := map[string]bool{}
	for _, folder := range s.folders() {
		files, err := s.list(ctx, folder+"/**/*")
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			set[f] = true
		}
	}
	return set, nil
}

// Remove deletes files.
func (s Station) Remove(ctx context.Context, files ...string) error {
	for _, f := range files {
		if err := storage.Remove(ctx, s.Path(f)); err != nil {
			return err
		}
	}
	return nil
}

// Sweep removes what a killed run left half written.
func (s Station) Sweep(ctx context.Context) error {
	for _, folder := range append(s.folders(), path.Join(runsFolder, partition("station", s.Name))) {
		files, err := s.list(ctx, path.Join(folder, string(storage.Unfinished)))
		if err == nil {
			err = s.Remove(ctx, files...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
