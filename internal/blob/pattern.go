package blob

import (
	"context"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// Pattern is a glob with *, ?, [a-z], {a,b} and **, written with forward
// slashes. As in a shell, it skips files whose names begin with a dot. Unlike
// in a shell, an extension matches in either letter case, because recorders
// write both .wav and .WAV. It may be a URL, with no wildcard in the bucket.
type Pattern string

// Found is a file that a [Pattern] matched.
type Found struct {
	// Name is the path as the pattern spells it, and so relative if the pattern is.
	Name string
	Object
}

// Valid reports whether p is well formed.
func (p Pattern) Valid() bool {
	folders, glob := p.split()
	if isURL(folders) && parseAddress(folders).check() != nil {
		return false
	}
	return glob != "" && doublestar.ValidatePattern(string(p))
}

// Matches reports whether p would find a file of the given [Found.Name].
func (p Pattern) Matches(name string) bool {
	folders, glob := p.split()
	rest, ok := strings.CutPrefix(name, folders)
	return ok && doublestar.MatchUnvalidated(glob, rest)
}

// Find returns, in order of name, the files that p matches from the folder dir.
func (p Pattern) Find(ctx context.Context, dir string) ([]Found, error) {
	folders, glob := p.split()
	dir = Resolve(dir, folders)
	objects, err := backendOf(dir).glob(ctx, dir, glob)
	if err != nil {
		return nil, wrapError("list", dir, err)
	}
	var found []Found
	for _, o := range objects {
		if isHidden(o.Path) && !isHidden(glob) {
			continue
		}
		name := folders + o.Path
		o.Path = joinListed(dir, o.Path)
		found = append(found, Found{Name: name, Object: o})
	}
	slices.SortFunc(found, func(a, b Found) int { return strings.Compare(a.Name, b.Name) })
	return found, nil
}

// isHidden reports whether the last element of a path begins with a dot.
func isHidden(name string) bool { return strings.HasPrefix(path.Base(name), ".") }

var extensionPattern = regexp.MustCompile(`\.[A-Za-z0-9]+$`)

// split returns the leading folders that have no wildcard, with their last slash,
// and a glob for the rest in which the extension matches in either letter case.
func (p Pattern) split() (folders, glob string) {
	pattern := string(p)
	literal := beforeAny(pattern, "*?[{")
	n := strings.LastIndexByte(literal, '/') + 1
	return pattern[:n], extensionPattern.ReplaceAllStringFunc(pattern[n:], eitherCase)
}

// beforeAny returns s up to the first of some characters, or all of s if it has none of them.
func beforeAny(s, chars string) string {
	if i := strings.IndexAny(s, chars); i >= 0 {
		return s[:i]
	}
	return s
}

// eitherCase turns an extension such as .wav into the glob .[wW][aA][vV].
func eitherCase(extension string) string {
	glob := "."
	for _, c := range extension[1:] {
		glob += "[" + strings.ToLower(string(c)) + strings.ToUpper(string(c)) + "]"
	}
	return glob
}
