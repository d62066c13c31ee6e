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
			"simulate": scriptSimulate,
			"exits":    scriptExits,
			"replace":  scriptReplace,
		},
	})
}

// scriptSimulate is the script command "simulate DIR".
// It writes a station with one hydrophone, and one pass at 10:05 on 4 March 2025.
func scriptSimulate(script *testscript.TestScript, _ bool, args []string) {
	scene := simulator.Small()
	scene.FileLength = 200 * time.Second
	script.Check(scene.Write(context.Background(), script.MkAbs(args[0])))
}

// scriptExits is the script command "exits STATUS COMMAND…". It runs a command that must fail with that status.
func scriptExits(script *testscript.TestScript, _ bool, args []string) {
	want := args[0]
	err := script.Exec(args[1], args[2:]...)
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok || strconv.Itoa(exit.ExitCode()) != want {
		script.Fatalf("got %v, want exit status %s", err, want)
	}
}

// scriptReplace is the script command "replace FILE OLD NEW".
// It replaces every OLD in a file. In NEW, \n stands for a new line.
func scriptReplace(script *testscript.TestScript, _ bool, args []string) {
	file := args[0]
	oldText := args[1]
	newText := strings.ReplaceAll(args[2], `\n`, "\n")
	contents := script.ReadFile(file)
	if !strings.Contains(contents, oldText) {
		script.Fatalf("%s has no %q", file, oldText)
	}
	contents = strings.ReplaceAll(contents, oldText, newText)
	script.Check(os.WriteFile(script.MkAbs(file), []byte(contents), 0o666))
}
