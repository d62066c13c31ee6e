package blob

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/sync/errgroup"
)

// concurrentListings is how many folders of one level are listed at once.
const concurrentListings = 16

// glob lists as little as it can. It descends one level at a time into the folders that
// match, as far as the first **, and asks only for names that begin as the pattern does.
func (r remote) glob(ctx context.Context, dir, pattern string) ([]Object, error) {
	folders := []string{""} // those that match the levels so far, relative to dir
	rest := pattern
	for {
		level, below, hasMoreLevels := strings.Cut(rest, "/")
		literal := beforeAny(rest, `*?[{\`)
		levelIsLiteral := len(literal) > len(level)
		if hasMoreLevels && levelIsLiteral {
			for i := range folders {
				folders[i] += level + "/"
			}
			rest = below
			continue
		}

		// A level is not a valid pattern by itself if the slash after it lies within braces.
		recursive := strings.Contains(level, "**") || !doublestar.ValidatePattern(level)
		if recursive || !hasMoreLevels {
			return r.listFolders(ctx, dir, folders, literal, !recursive, fileMatcher(pattern))
		}

		patternSoFar := strings.TrimSuffix(pattern, "/"+below)
		subfolders, err := r.listFolders(ctx, dir, folders, literal, true, folderMatcher(patternSoFar))
		if err != nil {
			return nil, err
		}
		folders = nil
		for _, subfolder := range subfolders {
			folders = append(folders, subfolder.Path)
		}
		rest = below
	}
}

// fileMatcher returns a function that reports whether a listed name is a file that matches a pattern.
func fileMatcher(pattern string) func(string) bool {
	return func(name string) bool {
		return name != "" && !isFolder(name) && doublestar.MatchUnvalidated(pattern, name)
	}
}

// folderMatcher returns a function that reports whether a listed name is a folder that matches a pattern.
func folderMatcher(pattern string) func(string) bool {
	return func(name string) bool {
		folder, ok := strings.CutSuffix(name, "/")
		return ok && folder != "" && doublestar.MatchUnvalidated(pattern, folder)
	}
}

func isFolder(name string) bool { return strings.HasSuffix(name, "/") }

// listFolders lists the entries that begin with prefix in some folders of dir.
// It returns those for which keep is true, with paths relative to dir.
func (r remote) listFolders(
	ctx context.Context, dir string, folders []string, prefix string, shallow bool, keep func(string) bool,
) ([]Object, error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentListings)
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
	return slices.Concat(kept...), nil
}

// list yields each entry of dir that begins with prefix, with its path relative to dir. A retry resumes
// after the last object that arrived. Each entry is yielded once, though a folder may be on several pages.
func (remote) list(ctx context.Context, dir, prefix string, shallow bool, yield func(Object)) error {
	lastKey := ""
	seenFolders := map[string]bool{}
	err := request(ctx, dir, 0, func(ctx context.Context, b bucket, dirKey string, progress func()) error {
		resumeAfter := lastKey
		return b.list(ctx, dirKey+prefix, resumeAfter, shallow, func(o Object) {
			if isFolder(o.Path) {
				if seenFolders[o.Path] {
					return
				}
				seenFolders[o.Path] = true
			} else {
				if o.Path <= resumeAfter {
					return
				}
				lastKey = o.Path
			}
			o.Path = strings.TrimPrefix(o.Path, dirKey)
			yield(o)
			progress()
		})
	})
	if errors.Is(err, fs.ErrNotExist) {
		return errNoBucket
	}
	return err
}
