package inspect

import (
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/input/timestamp"
)

var (
	datedFolder = regexp.MustCompile(`^(\w+=)?(\d\d|\d{4}[-_\dT]*)$`)
	digits      = regexp.MustCompile(`\d+`)
	// literal keeps a name's characters from being read as those of a glob.
	literal = strings.NewReplacer("[", "[[]", "{", "[{]", "}", "[}]", "*", "[*]", "?", "[?]").Replace
)

// folderGlob returns a glob for a file's folder, and for its like on other dates.
func folderGlob(name string) (glob string) {
	folders := strings.Split(name, "/")
	for _, folder := range folders[:len(folders)-1] {
		if datedFolder.MatchString(folder) {
			glob += "*/"
		} else {
			glob += literal(folder) + "/"
		}
	}
	return glob
}

// seriesGlob returns a glob for the recordings whose names differ from this one's
// only in their time, and, unless exact, in the numbers behind it.
func seriesGlob(name string, exact bool) string {
	base := path.Base(name)
	stamp, timed := timestamp.InName(base)
	if !timed {
		return folderGlob(name) + "*" + literal(path.Ext(base))
	}
	holdsTime := func(part string) bool {
		s, ok := timestamp.InName(part)
		return ok && s == stamp
	}
	digit := func(i int) bool { return i >= 0 && i < len(base) && unicode.IsDigit(rune(base[i])) }
	start, end := 0, len(base)
	for i := range base {
		if digit(i) && !digit(i-1) && holdsTime(base[i:]) {
			start = i
		}
	}
	for j := len(base); j > start; j-- {
		if !digit(j) && holdsTime(base[start:j]) {
			end = j
		}
	}
	suffix := literal(base[end:])
	if ext := path.Ext(suffix); !exact {
		suffix = digits.ReplaceAllString(strings.TrimSuffix(suffix, ext), "*") + ext
	}
	if start == 0 { // a bare * would take in other recorders' files
		return folderGlob(name) + "[0-9]*" + strings.TrimPrefix(suffix, "*")
	}
	return folderGlob(name) + literal(base[:start]) + "*" + strings.TrimPrefix(suffix, "*")
}

// group is the files that one entry of a station file stands for.
type group struct {
	glob  string
	files []*Finding
}

// groupBy groups findings, in their order, by their globs.
func groupBy(findings []*Finding, glob func(*Finding) string) (groups []group) {
	for _, f := range findings {
		g := glob(f)
		i := slices.IndexFunc(groups, func(other group) bool { return other.glob == g })
		if i < 0 {
			i, groups = len(groups), append(groups, group{glob: g})
		}
		groups[i].files = append(groups[i].files, f)
	}
	return groups
}

// recorders groups recordings by recorder. Files that start together are from different ones.
func recorders(recordings []*Finding) (groups []group) {
	for _, g := range groupBy(recordings, func(f *Finding) string { return seriesGlob(f.Path, false) }) {
		starts := map[int64]bool{}
		for _, f := range g.files {
			starts[f.start.UnixNano()] = true
		}
		groups = append(groups, groupBy(g.files, func(f *Finding) string { return seriesGlob(f.Path, len(starts) < len(g.files)) })...)
	}
	return groups
}

// alike groups files by folder and extension, except where that glob would match files that are not to be read alike.
func alike(files, all []*Finding) []group {
	strays := map[string]bool{}
	return groupBy(files, func(f *Finding) string {
		glob := folderGlob(f.Path) + "*" + literal(path.Ext(f.Path))
		if _, known := strays[glob]; !known {
			strays[glob] = slices.ContainsFunc(all, func(other *Finding) bool {
				return blob.Pattern(glob).Matches(other.Path) && (other.Kind != f.Kind || other.needsMMSI)
			})
		}
		if strays[glob] {
			return literal(f.Path)
		}
		return glob
	})
}
