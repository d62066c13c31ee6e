package usage_test

import (
	"errors"
	"io/fs"
	"testing"

	"github.com/passby/passby/internal/usage"
)

func TestErrorUnwrapsToItsCause(t *testing.T) {
	err := usage.WrapSettings(fs.ErrNotExist)
	if cause := errors.Unwrap(err); !errors.Is(cause, fs.ErrNotExist) {
		t.Errorf("it unwraps to %v, want its cause", cause)
	}
	if !errors.Is(err, usage.ErrSettings) || errors.Is(err, fs.ErrExist) {
		t.Error("besides its cause, it should match only ErrSettings")
	}
}
