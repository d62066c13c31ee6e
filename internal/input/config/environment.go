package config

import (
	"io"
	"slices"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/input/timestamp"
)

// readEnvironment reads the series of current, wind and tide, which may come in several files.
func (l *loader) readEnvironment(section *node) {
	for _, entry := range section.items() {
		l.readEnvironmentFiles(entry)
	}
	environment := &l.Site.Environment
	environment.TideM = sortSeries(environment.TideM)
	environment.WindMPS = sortSeries(environment.WindMPS)
	environment.CurrentEastMPS = sortSeries(environment.CurrentEastMPS)
	environment.CurrentNorthMPS = sortSeries(environment.CurrentNorthMPS)
}

// readEnvironmentFiles reads the files that one entry of the section environment names.
func (l *loader) readEnvironmentFiles(entry *node) {
	entry = entry.expandBareGlob()
	entry = entry.allowKeys("files", "timezone", "date_order", "time_format")
	times := TimeOptions{
		Order:  entry.get("date_order").dateOrder(),
		Format: entry.get("time_format").timeFormat(),
	}
	times.Zone, _ = timestamp.Zone(entry.get("timezone").timezone()) // timezone returns only valid names
	files := entry.require("files", "a glob such as weather/*.csv")
	for _, pattern := range files.patterns() {
		matches, err := pattern.Find(l.ctx, l.Dir)
		if err != nil {
			l.storageErr = err
		} else if len(matches) == 0 {
			files.errorf("%s matches no file; paths start from the station file's folder", pattern)
		}
		for _, match := range matches {
			l.readTableAt(match.Name, files, func(file *io.SectionReader) error {
				return ReadSeries(file, times, &l.Site.Environment)
			})
		}
	}
}

// sortSeries sorts a series by time. Of several observations at one time, it keeps the one that was read first.
func sortSeries(series method.Series) method.Series {
	slices.SortStableFunc(series, func(a, b method.Observation) int { return a.Time.Compare(b.Time) })
	return slices.CompactFunc(series, func(a, b method.Observation) bool { return a.Time.Equal(b.Time) })
}
