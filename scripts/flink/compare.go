package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
)

const maxFileBytes = 1 << 30

// compare fails unless both folders hold every table, as the same files with the same bytes.
func compare(ctx context.Context, wantDir, gotDir string) error {
	for _, table := range dataset.TableNames() {
		want, err := checksums(ctx, blob.Join(wantDir, table))
		if err != nil {
			return err
		}
		got, err := checksums(ctx, blob.Join(gotDir, table))
		if err != nil {
			return err
		}
		if len(want) == 0 || !maps.Equal(want, got) {
			return fmt.Errorf("the table %s differs, or is missing:\n%s: %v\n%s: %v", table, wantDir, want, gotDir, got)
		}
		fmt.Printf("%-8s  the same bytes, files: %d\n", table, len(want))
	}
	return nil
}

// checksums returns the SHA-256 of every file under dir, by relative name.
func checksums(ctx context.Context, dir string) (map[string]string, error) {
	files, err := blob.Pattern("**/*").Find(ctx, dir)
	if err != nil {
		return nil, err
	}
	sums := map[string]string{}
	for _, file := range files {
		data, err := blob.ReadFile(ctx, blob.Join(dir, file.Name), maxFileBytes)
		if err != nil {
			return nil, err
		}
		sums[file.Name] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	return sums, nil
}
