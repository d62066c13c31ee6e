package ais

import (
	"errors"
	"fmt"
	"io"
)

// truncatedError means that the rest of a log cannot be read. The records before it are sound.
type truncatedError struct{ cause error }

func (e *truncatedError) Error() string { return fmt.Sprintf("it breaks off: %v", e.cause) }

func (e *truncatedError) Unwrap() error { return e.cause }

func isTruncated(err error) bool {
	_, ok := errors.AsType[*truncatedError](err)
	return ok
}

// classifyReadError interprets the error that ended the reading of a log. It returns nil at the
// end of the file, and a truncatedError unless the whole log has to be refused.
func classifyReadError(err error) error {
	switch {
	case err == io.EOF: //nolint:errorlint // io.EOF is never wrapped
		return nil
	case errors.Is(err, errExpansion):
		return err
	case isChecksumError(err):
		return fmt.Errorf("it was changed after it was packed: %w", err)
	}
	return &truncatedError{err}
}

// tolerateTruncation notes a truncatedError as damage and returns nil, if some records were read
// before it. It returns any other error unchanged.
func (s *scanner) tolerateTruncation(err error) error {
	if !isTruncated(err) || s.summary.Records == 0 {
		return err
	}
	s.summary.Damage = fmt.Sprintf("%v; the %d records before were used", err, s.summary.Records)
	return nil
}

// countGarbled counts a record that cannot be parsed, and keeps the first such record's error.
func (s *scanner) countGarbled(line int, cause error) {
	s.summary.Garbled++
	if s.summary.FirstGarbled == "" {
		s.summary.FirstGarbled = fmt.Sprintf("line %d: %v", line, cause)
	}
}

// describeHeavyLoss describes a loss of records that is more than radio errors explain, or returns "".
func (s *scanner) describeHeavyLoss() string {
	summary := &s.summary
	recordsInBox := s.garbledInBox + summary.Positions
	if allOrMany(summary.Garbled, summary.Records) || allOrMany(s.garbledInBox, recordsInBox) {
		return fmt.Sprintf("%d of its %d records are garbled, as in %s",
			summary.Garbled, summary.Records, summary.FirstGarbled)
	}
	allUntimed := summary.Untimed > 0 && !s.anyTimed
	if allUntimed || many(summary.Untimed, summary.Positions) {
		return fmt.Sprintf("%d of its %d positions have no time: AIS messages carry none, so the logger must add it",
			summary.Untimed, summary.Positions)
	}
	return ""
}

// many reports whether lost is more than ten, and more than a tenth of total.
func many(lost, total int) bool { return lost > 10 && lost > total/10 }

func allOrMany(lost, total int) bool { return (lost > 0 && lost == total) || many(lost, total) }
