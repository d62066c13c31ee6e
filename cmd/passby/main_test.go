package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/passby/passby/internal/simulator"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"passby": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// simulate DIR writes a station with one hydrophone, and one pass at 10:05 on 4 March 2025.
			"simulate": func(ts *testscript.TestScript, _ bool, args []string) {
				scene := simulator.Small()
				scene.FileLength = 200 * time.Second
				ts.Check(scene.Write(context.Background(), ts.MkAbs(args[0])))
			},
			// exits STATUS COMMAND… runs a command that must end with that status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				var exit *exec.ExitError
				if err := ts.Exec(args[1], args[2:]...); !errors.As(err, &exit) || strconv.Itoa(exit.ExitCode()) != args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
			// replace FILE OLD NEW edits a file.
			"replace": func(ts *testscript.TestScript, _ bool, args []string) {
				text := ts.ReadFile(args[0])
				if !strings.Contains(text, args[1]) {
					ts.Fatalf("%s has no %q", args[0], args[1])
				}
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, args[1], strings.ReplaceAll(args[2], `\n`, "\n"))), 0o666))
			},
		},
	})
}
