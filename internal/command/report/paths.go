package report

import (
	"fmt"
	"regexp"

	"github.com/passby/passby/internal/dataset"
)

// folderName is the report's folder in OUT. The other paths in this file are relative to that folder.
// None of them contains a ship's name, which AIS lets anyone choose.
const folderName = "report"

const (
	indexFile        = "index.html"
	healthFile       = "health.html"
	reviewFile       = "review.html"
	reviewScriptFile = "review.js"
)

func clipFile(transitID string) string { return "clips/" + slug(transitID) + ".wav" }

func passFile(transitID string) string { return "passes/" + slug(transitID) + ".html" }

func shipFile(mmsi int64) string { return fmt.Sprintf("ships/%09d.html", mmsi) }

func dayFile(station string, day dataset.Day) string {
	return "days/" + slug(station+"_"+string(day)) + ".html"
}

func rankingFile(number int) string { return fmt.Sprintf("ranking/%d.html", number) }

var unsafeCharacters = regexp.MustCompile(`[^A-Za-z0-9_-]+`)

// slug returns a form of name that is safe in a path and in a URL.
// If it has to replace characters, it appends a hash, so that different names keep different slugs.
func slug(name string) string {
	const hashLength = 8
	safe := unsafeCharacters.ReplaceAllString(name, "-")
	if safe == name {
		return name
	}
	return safe + "-" + dataset.Fingerprint(name)[:hashLength]
}
