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

var extension = regexp.MustCompile(`\.[A-Za-z0-9]+$`)

// split returns the folders that lead the pattern, with their last slash, and the rest.
func (p Pattern) split() (lead, rest string) {
	s := string(p)
	literal := s
	if i := strings.IndexAny(s, "*?[{"); i >= 0 {
		literal = s[:i]
	}
	n := strings.LastIndexByte(literal, '/') + 1
	return s[:n], extension.ReplaceAllStringFunc(s[n:], func(ext string) string {
		either := "."
		for _, c := range ext[1:] {
			either += "[" + strings.ToLower(string(c)) + strings.ToUpper(string(c)) + "]"
		}
		return either
	})
}

// Valid reports whether p is well formed.
func (p Pattern) Valid() bool {
	lead, rest := p.split()
	if isURL(lead) && addressOf(lead).check() != nil {
		return false
	}
	return rest != "" && doublestar.ValidatePattern(string(p))
}

// Matches reports whether p would find a file of the given [Found.Name].
func (p Pattern) Matches(name string) bool {
	lead, rest := p.split()
	name, ok := strings.CutPrefix(name, lead)
	return ok && doublestar.MatchUnvalidated(rest, name)
}

// Find returns, in order of name, the files that p matches from the folder dir.
func (p Pattern) Find(ctx context.Context, dir string) ([]Found, error) {
	lead, rest := p.split()
	dir = Resolve(dir, lead)
	objects, err := backendOf(dir).glob(ctx, dir, rest)
	if err != nil {
		return nil, failure("list", dir, err)
	}
	var found []Found
	for _, o := range objects {
		if !strings.HasPrefix(path.Base(o.Path), ".") || strings.HasPrefix(path.Base(rest), ".") {
			name := lead + o.Path
			o.Path = child(dir, o.Path)
			found = append(found, Found{name, o})
		}
	}
	slices.SortFunc(found, func(a, b Found) int { return strings.Compare(a.Name, b.Name) })
	return found, nil
}
