package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/storage"
	"github.com/passby/passby/internal/version"
	"github.com/passby/passby/schemas"
)

// WriteRows writes a file of a table, with the settings that made it.
func WriteRows[T any](ctx context.Context, path string, rows []T, settings any) error {
	text, err := json.Marshal(settings)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	data, err := columnar.Encode(rows, map[string]string{
		schemas.FormatVersionKey:  strconv.Itoa(schemas.FormatVersion),
		schemas.ProgramVersionKey: version.String(),
		schemas.SettingsKey:       string(text),
	})
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return storage.WriteFile(ctx, path, data)
}

// ReadRows reads a file of a table.
func ReadRows[T any](ctx context.Context, path string) ([]T, error) {
	data, err := storage.ReadFile(ctx, path, math.MaxInt64)
	if err != nil {
		return nil, err
	}
	rows, err := schemas.Read[T](data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return rows, nil
}

// envelope is the outside of every JSON file in the private folder.
type envelope[T any] struct {
	FormatVersion int `json:"format_version"`
	Contents      T   `json:"contents"`
}

func (s Station) writeJSON(ctx context.Context, file string, contents any) error {
	data, err := json.Marshal(envelope[any]{schemas.FormatVersion, contents})
	if err != nil {
		return fmt.Errorf("%s: %w", s.Path(file), err)
	}
	return storage.WriteFile(ctx, s.Path(file), data)
}

func (s Station) readJSON(ctx context.Context, file string, contents any) error {
	data, err := storage.ReadFile(ctx, s.Path(file), math.MaxInt64)
	if err != nil {
		return err
	}
	e := envelope[any]{Contents: contents}
	switch err := json.Unmarshal(data, &e); {
	case e.FormatVersion > schemas.FormatVersion:
		return fmt.Errorf("%s has format version %d, and this passby reads versions up to %d; upgrade passby", s.Path(file), e.FormatVersion, schemas.FormatVersion)
	case err != nil:
		return fmt.Errorf("%s is damaged (%w); restore it, or remove it to have its work redone", s.Path(file), err)
	}
	return nil
}

// Fingerprint returns a short text that differs when the JSON of values does.
func Fingerprint(values ...any) string {
	h := sha256.New()
	if err := json.NewEncoder(h).Encode(values); err != nil {
		panic(err) // only NaN and functions cannot be encoded, and no setting holds them
	}
	return hex.EncodeToString(h.Sum(nil)[:12])
}
