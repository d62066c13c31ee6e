package export

import (
	"context"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/internal/usage"
)

var fleetTable = regexp.MustCompile(`^fleet/\w+$`)

// FleetTables returns the tables that an OUT has in its folder fleet.
func FleetTables(ctx context.Context, out string) (tables []string, err error) {
	files, err := blob.Pattern("fleet/*/**/*.parquet").Find(ctx, out)
	for _, f := range files {
		tables = append(tables, path.Join(strings.Split(f.Name, "/")[:2]...))
	}
	return slices.Compact(tables), err
}

// part is a file of a table, with the values that its folders' names give.
type part struct {
	blob.Object
	partitions map[string]string
}

// parts returns the files that r asks for, of which there is at least one.
func (r *Request) parts(ctx context.Context) (parts []part, err error) {
	if !slices.Contains(dataset.TableNames(), r.Table) && !fleetTable.MatchString(r.Table) {
		return nil, usage.Errorf("there is no table %q; use %s or fleet/NAME", r.Table, strings.Join(dataset.TableNames(), ", "))
	}
	files, err := blob.Pattern(r.Table+"/**/*.parquet").Find(ctx, r.Out)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, fmt.Errorf("%s has no table %s; name the --out of a run that made it", r.Out, r.Table)
	}
	for _, f := range files {
		p := part{f.Object, map[string]string{}}
		for folder := range strings.SplitSeq(path.Dir(f.Name), "/") {
			if key, value, ok := strings.Cut(folder, "="); ok {
				if p.partitions[key], err = url.PathUnescape(value); err != nil {
					return nil, fmt.Errorf("%s: %w; move it out of the table", f.Path, err)
				}
			}
		}
		if wanted, err := r.wants(p); err != nil {
			return nil, err
		} else if wanted {
			parts = append(parts, p)
		}
	}
	if len(parts) == 0 {
		return nil, fmt.Errorf("the table %s has nothing for that method, station and period; see the folders in %s", r.Table, blob.Join(r.Out, r.Table))
	}
	return parts, nil
}

// wants reports whether p is within r's limits. It refuses a limit that it could only ignore.
func (r *Request) wants(p part) (bool, error) {
	day, wanted := dataset.Day(p.partitions["date"]), true
	for _, limit := range []struct {
		key      string
		set, met bool
	}{
		{"method", len(r.Methods) > 0, slices.Contains(r.Methods, p.partitions["method"])},
		{"station", len(r.Stations) > 0, slices.Contains(r.Stations, p.partitions["station"])},
		{"date", !r.From.IsZero(), day >= dataset.DayOf(r.From)},
		{"date", !r.To.IsZero(), day <= dataset.DayOf(r.To)},
	} {
		if _, has := p.partitions[limit.key]; limit.set && !has {
			return false, usage.Errorf("the table %s is not divided by %s; leave that limit out", r.Table, limit.key)
		}
		wanted = wanted && (!limit.set || limit.met)
	}
	return wanted, nil
}
