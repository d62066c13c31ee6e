package schemas

import (
	"fmt"
	"strconv"

	"github.com/passby/passby/internal/columnar"
)

// FormatVersion is the version of the tables that this release writes.
// It reads this and every earlier one.
const FormatVersion = 1

// The keys of each file's metadata.
const (
	FormatVersionKey  = "passby.format_version"
	ProgramVersionKey = "passby.version"
	// SettingsKey holds, as JSON, the settings that made the file.
	SettingsKey = "passby.settings"
)

// Read returns the rows in the contents of one Parquet file of a table. T is the
// table's row type, or a struct with some of its fields, which reads faster.
// A field tagged `parquet:"-"` is left alone, as are the untagged fields of an embedded struct.
// Read refuses a file of a later format version, and a T that cannot be a row.
func Read[T any](contents []byte) ([]T, error) {
	check := func(metadata map[string]string) error { return CheckFormat(metadata[FormatVersionKey]) }
	return columnar.Decode[T](contents, check)
}

// CheckFormat refuses a file whose value of [FormatVersionKey] is missing or a later version.
func CheckFormat(value string) error {
	format, err := strconv.Atoi(value)
	if err != nil {
		return fmt.Errorf("it is not one of passby's files, for it has no %s", FormatVersionKey)
	}
	if format > FormatVersion {
		return fmt.Errorf("it has format version %d, and this passby reads versions up to %d; upgrade passby",
			format, FormatVersion)
	}
	return nil
}
