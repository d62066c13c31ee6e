package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"maps"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/dataset"
)

// compare fails unless both folders hold every table, as the same files with the same bytes.
func compare(ctx context.Context, want, got string) error {
	for _, table := range dataset.TableNames() {
		a, err := digests(ctx, blob.Join(want, table))
		if err != nil {
			return err
		}
		b, err := digests(ctx, blob.Join(got, table))
		if err != nil {
			return err
		}
		if len(a) == 0 || !maps.Equal(a, b) {
			return fmt.Errorf("the table %s differs, or is missing:\n%s: %v\n%s: %v", table, want, a, got, b)
		}
		fmt.Printf("%-8s  the same bytes, files: %d\n", table, len(a))
	}
	return nil
}

func digests(ctx context.Context, dir string) (map[string]string, error) {
	files, err := blob.Pattern("**/*").Find(ctx, dir)
	if err != nil {
		return nil, err
	}
	sums := map[string]string{}
	for _, f := range files {
		data, err := blob.ReadFile(ctx, blob.Join(dir, f.Name), 1<<30)
		if err != nil {
			return nil, err
		}
		sums[f.Name] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	return sums, nil
}
