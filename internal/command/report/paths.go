package report

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/render/text"
)

// The names of pages are relative to the report's folder. No ship's name is part of one.
const (
	folder    = "report"
	indexFile = "index.html"
)

var unsafeInName = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// slug returns a name that is safe in a path and a URL, and differs where s does.
func slug(s string) string {
	if safe := unsafeInName.ReplaceAllString(s, "-"); safe != s {
		return safe + "-" + dataset.Fingerprint(s)[:8]
	}
	return s
}

func passFile(transitID string) string { return "passes/" + slug(transitID) + ".html" }

func shipFile(mmsi int64) string { return fmt.Sprintf("ships/%09d.html", mmsi) }

func dayFile(station string, d dataset.Day) string {
	return "days/" + slug(station+"_"+string(d)) + ".html"
}

func rankingFile(number int) string { return fmt.Sprintf("ranking/%d.html", number) }

// shipName returns a ship's name, or its MMSI if it has none.
func shipName(name string, mmsi int64) string {
	if name = strings.TrimSpace(text.Plain(name)); name != "" {
		return name
	}
	return fmt.Sprintf("MMSI %09d", mmsi)
}
