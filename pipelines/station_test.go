package pipelines_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/simulator"
	"github.com/passby/passby/pipelines"
)

// station is a folder that holds a station file, its inputs, and its tables under out.
// Its methods take paths relative to that folder, and fail the test on any error.
type station struct {
	*testing.T
	dir string
}

// emptyStation returns a station in a new, empty folder.
func emptyStation(t *testing.T) station {
	return station{T: t, dir: t.TempDir()}
}

// simulate returns a station with the inputs and the station file of a scene.
func simulate(t *testing.T, scene simulator.Scene) station {
	t.Helper()
	s := emptyStation(t)
	s.must(scene.Write(t.Context(), s.dir))
	return s
}

func (s station) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s station) path(name string) string {
	return filepath.Join(s.dir, name)
}

func (s station) read(name string) string {
	s.Helper()
	data, err := os.ReadFile(s.path(name))
	s.must(err)
	return string(data)
}

func (s station) write(name, contents string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(name)), 0o777))
	s.must(os.WriteFile(s.path(name), []byte(contents), 0o666))
}

func (s station) move(from, to string) {
	s.Helper()
	s.must(os.MkdirAll(filepath.Dir(s.path(to)), 0o777))
	s.must(os.Rename(s.path(from), s.path(to)))
}

// glob returns the sorted names that match each pattern in turn.
func (s station) glob(patterns ...string) []string {
	s.Helper()
	var names []string
	for _, pattern := range patterns {
		matches, err := fs.Glob(os.DirFS(s.dir), pattern)
		s.must(err)
		names = append(names, matches...)
	}
	return names
}

// edit replaces text in the station file.
func (s station) edit(old, replacement string) {
	s.Helper()
	text := s.read("station.yaml")
	if !strings.Contains(text, old) {
		s.Fatalf("the station file has no %q:\n%s", old, text)
	}
	s.write("station.yaml", strings.ReplaceAll(text, old, replacement))
}

// run runs the station into out, unless the options name another folder.
func (s station) run(options pipelines.Options) *pipelines.Summary {
	s.Helper()
	if options.Out == "" {
		options.Out = s.path("out")
	}
	summary, err := pipelines.Run(s.Context(), s.path("station.yaml"), options)
	s.must(err)
	return summary
}

// reprocess applies methods to the tables under out.
func (s station) reprocess(methods ...method.Method) ([]*pipelines.Summary, error) {
	return pipelines.Reprocess(s.Context(), pipelines.Options{Out: s.path("out"), Methods: methods})
}

// tablesOfFirstRun runs the station's current files into a new folder, and returns the tables.
func (s station) tablesOfFirstRun(options pipelines.Options) map[string]string {
	s.Helper()
	fresh := emptyStation(s.T)
	options.Out = fresh.path("out")
	s.run(options)
	return fresh.tables()
}

// loadEchoWith writes a method file that changes some settings of echo, and loads it.
func (s station) loadEchoWith(name, settings string) method.Method {
	s.Helper()
	s.write(name+".yaml", "name: "+name+"\nbase: echo\n"+settings)
	loaded, err := pipelines.LoadMethod(s.Context(), s.path(name+".yaml"))
	s.must(err)
	return loaded
}

// echoWithWindows returns echo with another name and number of windows.
func echoWithWindows(name string, count int) method.Method {
	m := method.Echo()
	m.Name = name
	m.Window.Count = count
	return m
}

// hasWarning reports whether any warning of a run contains the text.
func hasWarning(summary *pipelines.Summary, text string) bool {
	return slices.ContainsFunc(summary.Warnings, func(warning string) bool {
		return strings.Contains(warning, text)
	})
}
