package blob

import (
	"context"
	"errors"
	"io/fs"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sync/errgroup"
)

// listingsAtOnce bounds the folders of one level that are listed together.
const listingsAtOnce = 16

// glob descends a level at a time into the folders that match, as far as the
// first **, and lists only names that begin as the pattern does.
func (r remote) glob(ctx context.Context, dir, pattern string) ([]Object, error) {
	folders, rest := []string{""}, pattern
	for {
		level, below, more := strings.Cut(rest, "/")
		literal := rest
		if i := strings.IndexAny(rest, `*?[{\`); i >= 0 {
			literal = rest[:i]
		}
		if more && len(literal) > len(level) {
			for i := range folders {
				folders[i] += level + "/"
			}
			rest = below
			continue
		}
		// A level is ill formed by itself if the slash lay within braces.
		deep := strings.Contains(level, "**") || !doublestar.ValidatePattern(level)
		last, want := deep || !more, pattern
		if !last {
			want = pattern[:len(pattern)-len(below)-1]
		}
		entries, err := r.listEach(ctx, dir, folders, literal, !deep, func(name string) bool {
			name, folder := strings.CutSuffix(name, "/")
			return name != "" && folder != last && doublestar.MatchUnvalidated(want, name)
		})
		if last || err != nil {
			return entries, err
		}
		folders, rest = nil, below
		for _, e := range entries {
			folders = append(folders, e.Path)
		}
	}
}

// listEach returns the entries that begin with prefix in some folders of dir,
// if it is to keep them, with paths relative to dir.
func (r remote) listEach(ctx context.Context, dir string, folders []string, prefix string, shallow bool, keep func(string) bool) (all []Object, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(listingsAtOnce)
	kept := make([][]Object, len(folders))
	for i, folder := range folders {
		group.Go(func() error {
			return r.list(ctx, dir+"/", folder+prefix, shallow, func(o Object) {
				if keep(o.Path) {
					kept[i] = append(kept[i], o)
				}
			})
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	for _, some := range kept {
		all = append(all, some...)
	}
	return all, nil
}

// list yields each entry once, though a folder may recur on several pages, and
// resumes after the last object that arrived.
func (remote) list(ctx context.Context, dir, prefix string, shallow bool, yield func(Object)) error {
	last, folders := "", map[string]bool{}
	err := request(ctx, dir, 0, func(ctx context.Context, b bucket, top string, progress func()) error {
		after := last
		return b.list(ctx, top+prefix, after, shallow, func(o Object) {
			switch folder := strings.HasSuffix(o.Path, "/"); {
			case folder && !folders[o.Path]:
				folders[o.Path] = true
			case !folder && o.Path > after:
				last = o.Path
			default:
				return
			}
			o.Path = strings.TrimPrefix(o.Path, top)
			yield(o)
			progress()
		})
	})
	if errors.Is(err, fs.ErrNotExist) {
		return errNoBucket
	}
	return err
}
