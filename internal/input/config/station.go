// Package config reads station files and method files, and the tables that they name.
//
// It reports all the faults of a file at once, each with its line and its mend.
package config

import (
	"context"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/ais"
	"github.com/passby/passby/internal/input/timeline"
)

// Station is what a station file says.
type Station struct {
	// Path is the file as the user named it, and Dir the absolute folder from which its globs start.
	Path, Dir string
	Site      method.Site
	Logs      []Logs
	Recorders []timeline.Recorder
	// Lines gives the line of each glob.
	Lines map[blob.Pattern]int
	// Unassigned holds the hydrophones that name no channel, and so take the first.
	Unassigned []string
	Warnings   []string
}

// Logs is a set of AIS logs that are read alike.
type Logs struct {
	Files   []blob.Pattern
	Options ais.Options
}

// Scope says how much of a station file is needed.
type Scope int

// The scopes.
const (
	Everything Scope = iota
	// TracksOnly asks for no recordings and no calibration.
	TracksOnly
	// SiteOnly asks for no AIS either.
	SiteOnly
)

// surroundingsM is how far from the hydrophones ships are followed. It leaves
// room for a method's clearances, and for a fix or two beyond them.
const surroundingsM = 10_000

// loader is the state of one ReadStation.
type loader struct {
	*Station
	ctx   context.Context
	scope Scope
	// failed is a failure of the storage, which is no fault of the file.
	failed error
}

// ReadStation reads a station file with its calibration curves, register and
// series. It does not look for recordings or AIS logs.
func ReadStation(ctx context.Context, path string, scope Scope) (*Station, error) {
	root, dir, err := load(ctx, path)
	if err != nil {
		return nil, err
	}
	l := &loader{Station: &Station{Path: path, Dir: dir, Lines: map[blob.Pattern]int{}}, ctx: ctx, scope: scope}
	l.read(root)
	if l.failed != nil {
		return nil, l.failed
	}
	return l.Station, root.doc.err()
}

// load returns the tree of a YAML file, and its folder.
func load(ctx context.Context, path string) (root *node, dir string, err error) {
	data, err := blob.ReadFile(ctx, path, maxDocument+1)
	if err != nil {
		return nil, "", err
	}
	if root, err = parse(path, data); err != nil {
		return nil, "", err
	}
	if root.kind == absent {
		root.kind = mapping // so that its keys are reported missing
	}
	dir, err = blob.Abs(blob.Dir(path))
	return root, dir, err
}

func (l *loader) read(root *node) {
	root = root.allow("station", "water", "ais", "hydrophones", "register", "environment", "background")
	l.Site.Name = root.need("station", "the station's name").identifier()
	l.Site.Water = l.readWater(root.need("water", "its depth_m, sound_speed_mps and seabed"))
	hydrophones := root.need("hydrophones", "a list of them")
	if hydrophones.kind == list && len(hydrophones.members) == 0 {
		hydrophones.fault("hydrophones is empty; list at least one")
	}
	for _, n := range hydrophones.items() {
		l.readHydrophone(n)
	}
	if l.scope != SiteOnly {
		logs := root.need("ais", `a list of logs, such as "- files: ais/*.csv"`)
		if logs.kind == list && len(logs.members) == 0 {
			logs.fault("ais is empty; list at least one set of logs")
		}
		for _, n := range logs.items() {
			l.readLogs(n)
		}
	}
	if n := root.get("register"); n.present() {
		l.readTable(n, n.path(), func(file *io.SectionReader) (err error) {
			l.Site.Register, err = ReadRegister(file)
			return err
		})
	}
	l.readEnvironment(root.get("environment"))
	for _, n := range root.get("background").items() {
		l.Site.Background = append(l.Site.Background, n.interval())
	}
}

// identifier returns a name that becomes part of paths and tables.
func (n *node) identifier() string {
	const longest = 64
	name := n.string()
	if n.kind == scalar && (name == "" || len(name) > longest || strings.ContainsFunc(name, unicode.IsControl)) {
		n.fault("%s is %q; give a name of 1 to %d bytes on one line", n.name, name, longest)
	}
	return name
}

func (l *loader) readLogs(n *node) {
	n = n.filesAlone().allow("files", "timezone", "date_order", "time_format", "columns", "units", "mmsi")
	o := ais.Options{
		Timezone: n.get("timezone").timezone(), DateOrder: n.get("date_order").dateOrder(), TimeFormat: n.get("time_format").timeFormat(),
		MMSI: uint32(n.get("mmsi").whole(1, 999_999_999)), Columns: map[string]string{}, Units: map[string]string{},
	}
	for _, column := range n.get("columns").allow(ais.Fields()...).members {
		o.Columns[column.name] = column.string()
	}
	measured := slices.DeleteFunc(ais.Fields(), func(field string) bool { return len(ais.Units(field)) == 0 })
	for _, unit := range n.get("units").allow(measured...).members {
		if slices.Contains(measured, unit.name) {
			o.Units[unit.name] = unit.choice(ais.Units(unit.name)...)
		}
	}
	if hydrophones := l.Site.Hydrophones; len(hydrophones) > 0 {
		// The box is coarse, so that a corrected position does not make every log stale.
		const stepDeg, stepM = 0.02, 2000
		centre, radiusM := hydrophones[0].Position, 0.0
		centre.Latitude, centre.Longitude = stepDeg*math.Round(centre.Latitude/stepDeg), stepDeg*math.Round(centre.Longitude/stepDeg)
		for _, h := range hydrophones {
			radiusM = max(radiusM, centre.DistanceM(h.Position))
		}
		o.Within = ais.Around(centre, surroundingsM+stepM*(1+math.Floor(radiusM/stepM)))
	}
	l.Logs = append(l.Logs, Logs{l.patterns(n.need("files", "a glob such as ais/*.csv")), o})
}

// filesAlone lets a bare glob stand for a mapping with nothing but files.
func (n *node) filesAlone() *node {
	if n.kind != scalar {
		return n
	}
	return &node{doc: n.doc, name: n.name, line: n.line, kind: mapping, members: []*node{{doc: n.doc, name: "files", line: n.line, kind: scalar, text: n.text}}}
}

// patterns reads globs, and remembers their line.
func (l *loader) patterns(n *node) []blob.Pattern {
	patterns := n.patterns()
	for _, p := range patterns {
		if l.Lines[p] == 0 {
			l.Lines[p] = n.line
		}
	}
	return patterns
}
