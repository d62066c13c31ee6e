package report

import (
	"bytes"
	"context"
	"embed"
	"fmt"
	"html/template"
	"math"
	"strings"
	"sync"

	"github.com/passby/passby/acoustics"
	fleetstats "github.com/passby/passby/acoustics/fleet"
	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/render/page"
	"github.com/passby/passby/internal/render/text"
)

//go:embed *.html
var sources embed.FS

var functions = template.FuncMap{
	"name": shipName, "label": levelLabel, "join": strings.Join,
	"passFile": passFile, "shipFile": shipFile, "dayFile": dayFile, "rankingFile": rankingFile,
	"reason":    func(r string) string { return method.Reason(r).Describe() },
	"deviation": func(d string) string { return method.Deviation(d).Describe() },
	"known":     func(x float64) bool { return !math.IsNaN(x) },
	"stated":    stated, "level": level, "interval": interval,
	"mostDots": func() int { return mostDots },
	// table pairs passes with the way from their page to the report's folder.
	"table": func(root string, passes []*listed) any { return map[string]any{"Root": root, "Passes": passes} },
}

// level gives an estimate's value, or its upper bound where that is withheld.
func level(e fleetstats.Estimate) string {
	if math.IsNaN(e.Value) && acoustics.Level(e.High).Known() {
		return "≤ " + text.Number(e.High, 1)
	}
	return text.Number(e.Value, 1)
}

func interval(e fleetstats.Estimate, decimals int) string {
	low, high := text.Number(e.Low, decimals), text.Number(e.High, decimals)
	switch hasLow, hasHigh := acoustics.Level(e.Low).Known(), acoustics.Level(e.High).Known(); {
	case hasLow && hasHigh:
		return low + " to " + high
	case hasLow:
		return low + " or more"
	case hasHigh:
		return "up to " + high
	}
	return low
}

// stated turns a particular of 0, which is not known, into NaN.
func stated(x float64) float64 {
	if x == 0 {
		return math.NaN()
	}
	return x
}

// kind returns the template in a file, which is parsed when it is first needed.
func kind(file string) func() page.Template {
	return sync.OnceValue(func() page.Template {
		shared, _ := sources.ReadFile("shared.html")
		own, _ := sources.ReadFile(file)
		return page.New(string(shared)+string(own), functions)
	})
}

var (
	overviewKind = kind("overview.html")
	rankingKind  = kind("ranking.html")
	dayKind      = kind("day.html")
	shipKind     = kind("ship.html")
	passKind     = kind("pass.html")
)

// binder writes pages into a folder, from any number of goroutines, and remembers their names.
type binder struct {
	dir     string
	written sync.Map
}

func (b *binder) write(ctx context.Context, file string, kind func() page.Template, data any) error {
	var html bytes.Buffer
	if err := kind().Write(&html, data); err != nil {
		return fmt.Errorf("%s: %w", blob.Join(b.dir, file), err)
	}
	b.written.Store(file, true)
	return blob.WriteFile(ctx, blob.Join(b.dir, file), html.Bytes())
}

// sweep removes the pages of earlier reports, and nothing else.
func (b *binder) sweep(ctx context.Context) error {
	for _, pattern := range []blob.Pattern{"{days,passes,ranking,ships}/*.html", blob.TempFiles} {
		files, err := pattern.Find(ctx, b.dir)
		if err != nil {
			return err
		}
		for _, f := range files {
			if _, current := b.written.Load(f.Name); !current {
				if err := blob.Remove(ctx, f.Path); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
