package report

import (
	"bytes"
	"context"
	"fmt"
	"sync"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/render/page"
)

// pageFolder writes pages into the report's folder, and remembers their names. It is safe for concurrent use.
type pageFolder struct {
	path    string
	written sync.Map
}

func (f *pageFolder) write(ctx context.Context, file string, template page.Template, data any) error {
	var html bytes.Buffer
	if err := template.Write(&html, data); err != nil {
		return fmt.Errorf("%s: %w", blob.Join(f.path, file), err)
	}
	return f.writeFile(ctx, file, html.Bytes())
}

func (f *pageFolder) writeFile(ctx context.Context, file string, contents []byte) error {
	f.written.Store(file, true)
	return blob.WriteFile(ctx, blob.Join(f.path, file), contents)
}

// removeStale removes the pages, clips and temporary files that earlier reports left, and nothing else.
func (f *pageFolder) removeStale(ctx context.Context) error {
	for _, pattern := range []blob.Pattern{"{days,passes,ranking,ships}/*.html", "clips/*.wav", blob.TempFiles} {
		files, err := pattern.Find(ctx, f.path)
		if err != nil {
			return err
		}
		for _, file := range files {
			if _, current := f.written.Load(file.Name); current {
				continue
			}
			if err := blob.Remove(ctx, file.Path); err != nil {
				return err
			}
		}
	}
	return nil
}
