package pipelines

import (
	"log"
	"log/slog"
	"os"
	"strings"
	"testing"
)

func TestHostLoggersAreLeftAlone(t *testing.T) {
	var logged strings.Builder
	logger := slog.Default()
	log.SetOutput(&logged)
	defer log.SetOutput(os.Stderr)

	out := t.TempDir()
	if err := os.CopyFS(out, os.DirFS("testdata/format1/out")); err != nil {
		t.Fatal(err)
	}
	if _, err := Reprocess(t.Context(), Options{Out: out, Force: true}); err != nil {
		t.Fatal(err)
	}
	initBeam()

	if logged.Len() > 0 {
		t.Errorf("the job wrote to the host's log:\n%s", &logged)
	}
	if slog.Default() != logger || log.Writer() != &logged || log.Flags() != log.LstdFlags {
		t.Error("the job changed the host's loggers")
	}
}
