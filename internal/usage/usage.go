// Package usage marks the errors that the user mends by changing the command
// line or a settings file. They end the program with exit status 2.
package usage

import (
	"errors"
	"fmt"

	"github.com/passby/passby/internal/blob"
)

// ErrSettings matches every [Error] under [errors.Is].
var ErrSettings = errors.New("wrong settings")

// Error is a mistake in what the user asked for. Its message is that of Err.
type Error struct {
	Err error
	// ShowSyntax is set if the command's syntax should be printed after the message.
	ShowSyntax bool
}

func (e *Error) Error() string { return e.Err.Error() }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is reports whether target is [ErrSettings].
func (e *Error) Is(target error) bool { return target == ErrSettings }

// Errorf returns an [Error] about the command line.
func Errorf(format string, args ...any) error { return Wrap(fmt.Errorf(format, args...)) }

// SettingsErrorf returns an [Error] about a job's options or a settings file.
func SettingsErrorf(format string, args ...any) error {
	return WrapSettings(fmt.Errorf(format, args...))
}

// Wrap marks err as an [Error] about the command line.
// It returns nil and transient storage failures unchanged.
func Wrap(err error) error { return wrap(err, true) }

// WrapSettings marks err as an [Error] about a job's options or a settings file.
// It returns nil and transient storage failures unchanged.
func WrapSettings(err error) error { return wrap(err, false) }

func wrap(err error, showSyntax bool) error {
	if err == nil || blob.IsTransient(err) {
		return err
	}
	return &Error{Err: err, ShowSyntax: showSyntax}
}
