package main

import (
	"bytes"
	"context"
	"io"
	"path/filepath"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/usage"
)

// findFiles returns the files that the arguments name. Each argument must name at least one.
func findFiles(ctx context.Context, args []string) ([]blob.Found, error) {
	var files []blob.Found
	for _, arg := range args {
		found, err := expandArgument(ctx, filepath.ToSlash(arg))
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}

// expandArgument tries an argument as a file, then as a glob, and then as a folder.
// If all three fail, it returns the error of the first.
func expandArgument(ctx context.Context, arg string) ([]blob.Found, error) {
	object, statErr := blob.Stat(ctx, arg)
	if statErr == nil {
		return []blob.Found{{Name: arg, Object: object}}, nil
	}
	for _, pattern := range []string{arg, arg + "/**/*"} {
		found, _ := blob.Pattern(pattern).Find(ctx, ".")
		if len(found) > 0 {
			return found, nil
		}
	}
	return nil, usage.Wrap(statErr)
}

// saveFile stores the output of write at path. If write fails, nothing is stored.
func saveFile(ctx context.Context, path string, write func(io.Writer) error) error {
	var data bytes.Buffer
	if err := write(&data); err != nil {
		return err
	}
	return blob.WriteFile(ctx, path, data.Bytes())
}
