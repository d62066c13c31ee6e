package report

import (
	"embed"
	"fmt"
	"html/template"
	"math"
	"strings"
	"sync"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/command/fleet"
	"github.com/passby/passby/internal/input/review"
	"github.com/passby/passby/internal/render/page"
	"github.com/passby/passby/internal/render/text"
)

//go:embed *.html
var templateFiles embed.FS

var (
	overviewTemplate = lazyTemplate("overview.html")
	rankingTemplate  = lazyTemplate("ranking.html")
	healthTemplate   = lazyTemplate("health.html")
	dayTemplate      = lazyTemplate("day.html")
	shipTemplate     = lazyTemplate("ship.html")
	passTemplate     = lazyTemplate("pass.html")
	reviewTemplate   = lazyTemplate("review.html")
)

// lazyTemplate returns a function that returns the template in a file. The first call parses it.
func lazyTemplate(file string) func() page.Template {
	return sync.OnceValue(func() page.Template {
		// Both files are embedded, so reading them cannot fail.
		shared, _ := templateFiles.ReadFile("shared.html")
		own, _ := templateFiles.ReadFile(file)
		return page.New(string(shared)+string(own), templateFuncs)
	})
}

// templateFuncs are the functions that the templates use, besides those of package page.
var templateFuncs = template.FuncMap{
	"passFile":    passFile,
	"clipFile":    clipFile,
	"shipFile":    shipFile,
	"dayFile":     dayFile,
	"rankingFile": rankingFile,
	"shipName":    shipName,
	"levelLabel":  levelLabel,
	"level":       formatLevel,
	"interval":    formatInterval,
	"nanIfZero":   nanIfZero,
	"join":        strings.Join,
	"reason":      func(code string) string { return review.Describe(method.Reason(code)) },
	"against":     func(p *listedPass) []string { return review.ReasonsAgainst(&p.Transit) },
	"deviation":   func(code string) string { return method.Deviation(code).Describe() },
	"known":       func(x float64) bool { return !math.IsNaN(x) },
	"hours":       func(seconds float64) float64 { return seconds / 3600 },
	"median":      func(d fleetstats.Distribution) float64 { return d.LevelsDB[fleet.Median].Value },
	"maxMarkers":  func() int { return maxMarkers },
	"passTable":   func(root string, passes []*listedPass) passTable { return passTable{Root: root, Passes: passes} },
}

// passTable is the data of the template "passes".
type passTable struct {
	// Root is the relative path from the page to the report's folder.
	Root   string
	Passes []*listedPass
}

// shipName returns a ship's name, or its MMSI if it has none.
func shipName(name string, mmsi int64) string {
	name = strings.TrimSpace(text.Plain(name))
	if name == "" {
		return fmt.Sprintf("MMSI %09d", mmsi)
	}
	return name
}

// formatLevel gives an estimate's value, or its upper bound if the value is not known.
func formatLevel(e fleetstats.Estimate) string {
	if math.IsNaN(e.Value) && acoustics.Level(e.High).Known() {
		return "≤ " + text.Number(e.High, 1)
	}
	return text.Number(e.Value, 1)
}

// formatInterval gives an estimate's interval, which may be open at either end.
func formatInterval(e fleetstats.Estimate, decimals int) string {
	low := text.Number(e.Low, decimals)
	high := text.Number(e.High, decimals)
	hasLow := acoustics.Level(e.Low).Known()
	hasHigh := acoustics.Level(e.High).Known()
	switch {
	case hasLow && hasHigh:
		return low + " to " + high
	case hasLow:
		return low + " or more"
	case hasHigh:
		return "up to " + high
	default:
		return low // This is the mark for an unknown number.
	}
}

// nanIfZero is for values in which 0 means "none", such as a ship's length. Pages and charts show NaN as unknown.
func nanIfZero(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}
