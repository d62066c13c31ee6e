package pipelines_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/passby/passby/internal/dataset"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// These environment variables configure TestChildProcess.
const (
	stationDirVariable   = "PASSBY_TEST_STATION_DIR"
	maxFileBytesVariable = "PASSBY_TEST_MAX_FILE_BYTES"
)

// TestChildProcess runs a station in a process that another test can kill, or give a file size limit.
func TestChildProcess(t *testing.T) {
	dir := os.Getenv(stationDirVariable)
	if dir == "" {
		t.Skip("it runs only as another test's child process")
	}
	s := station{T: t, dir: dir}
	if limit, err := strconv.ParseUint(os.Getenv(maxFileBytesVariable), 10, 64); err == nil {
		signal.Ignore(syscall.SIGXFSZ)
		s.must(syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: limit}))
	}
	s.run(pipelines.Options{})
}

// childProcess returns a command that runs the station in TestChildProcess.
func (s station) childProcess() *exec.Cmd {
	cmd := exec.CommandContext(s.Context(), os.Args[0], "-test.run=^TestChildProcess$")
	cmd.Env = append(os.Environ(), stationDirVariable+"="+s.dir)
	return cmd
}

// countNewFiles counts the files in out that were modified after longAgo, including temporary files.
// It ignores errors, because a running job creates and renames files meanwhile.
func (s station) countNewFiles() int {
	count := 0
	_ = filepath.WalkDir(s.path("out"), func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return nil
		}
		if info, err := entry.Info(); err == nil && info.ModTime().After(longAgo) {
			count++
		}
		return nil
	})
	return count
}

// runAndKill starts a run, and kills it once it has written to a number of files.
// It reports whether the run was killed before it finished.
func (s station) runAndKill(files int) bool {
	// The walk fails if there is no folder out yet, and then there are no old files either.
	_ = filepath.WalkDir(s.path("out"), func(path string, _ fs.DirEntry, _ error) error {
		return os.Chtimes(path, longAgo, longAgo)
	})

	cmd := s.childProcess()
	s.must(cmd.Start())
	exited := make(chan error, 1)
	go func() { exited <- cmd.Wait() }()
	for s.countNewFiles() < files && len(exited) == 0 {
		time.Sleep(200 * time.Microsecond)
	}
	_ = cmd.Process.Kill() // it may have exited already
	return <-exited != nil
}

// checkTablesIntact checks that every file of every table is complete, and that no row appears twice.
func (s station) checkTablesIntact(when string) {
	for _, name := range dataset.TableNames() {
		s.must(os.MkdirAll(s.path("out/"+name), 0o777))
	}
	// In these tables, rows are duplicates even if only their keys match. The key is all that precedes this column.
	firstValueColumn := map[string]string{"spl": "clipped", "levels": "level_db"}
	for name, table := range s.tables() {
		seen := map[string]bool{}
		for key := range strings.Lines(table) {
			if column, ok := firstValueColumn[name]; ok {
				key = key[:strings.Index(key, column)]
			}
			if seen[key] {
				s.Fatalf("%s: %s has a row twice: %s", when, name, key)
			}
			seen[key] = true
		}
	}
}

func TestKilledRunsLeaveNoTrace(t *testing.T) {
	if testing.Short() {
		t.Skip("it runs the station 67 times")
	}
	t.Parallel()
	scene := midnightScene()
	scene.RateHz = 200
	s := simulate(t, scene)
	want := s.tablesOfFirstRun(pipelines.Options{})

	kills := 0
	for files := 1; files <= 26; files++ {
		when := fmt.Sprint("killed at file ", files)
		s.must(os.RemoveAll(s.path("out")))
		if s.runAndKill(files) {
			kills++
		}
		s.checkTablesIntact(when)
		s.run(pipelines.Options{})
		checkSameTables(t, when, s.tables(), want)
	}

	// A run with new settings is killed, and the old settings are restored.
	// The next run must not mistake the files that were replaced for the old ones.
	for files := 3; files <= 15; files += 2 {
		when := fmt.Sprint("killed at new file ", files)
		s.edit("full_scale_db: 170", "full_scale_db: 180")
		s.edit("medium-sand", "fine-silt")
		if s.runAndKill(files) {
			kills++
		}
		s.checkTablesIntact(when)
		s.edit("full_scale_db: 180", "full_scale_db: 170")
		s.edit("fine-silt", "medium-sand")
		s.run(pipelines.Options{})
		checkSameTables(t, when, s.tables(), want)
	}

	t.Logf("%d of 33 runs were killed before their end", kills)
	if kills < 10 {
		t.Error("too few runs were killed")
	}
	if temporary := s.glob("out/*/*/*/.*", "out/*/*/*/*/.*"); len(temporary) > 0 {
		t.Errorf("the temporary files %v were left", temporary)
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	s := simulate(t, midnightScene())
	want := s.tablesOfFirstRun(pipelines.Options{})
	for _, maxBytes := range []int{100, 3000, 30_000} {
		cmd := s.childProcess()
		cmd.Env = append(cmd.Env, fmt.Sprintf("%s=%d", maxFileBytesVariable, maxBytes))
		output, err := cmd.CombinedOutput()
		if err == nil || !strings.Contains(string(output), "cannot write") {
			t.Errorf("with files limited to %d bytes: %v\n%s", maxBytes, err, output)
		}
		s.checkTablesIntact("with a full disk")
		if len(readRows[schemas.Problem](s, "problems")) > 0 {
			t.Error("an input was blamed")
		}
	}
	s.run(pipelines.Options{})
	checkSameTables(t, "with space again", s.tables(), want)
}

func TestInterruptStopsWithinTheHour(t *testing.T) {
	t.Parallel()
	s := simulate(t, midnightScene())
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	options := pipelines.Options{
		Out: s.path("out"),
		Progress: func(progress pipelines.Progress) {
			if progress.Done > 0 {
				interrupt()
			}
		},
	}

	_, err := pipelines.Run(ctx, s.path("station.yaml"), options)
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
	if files := s.glob("out/spl/*/*/*"); len(files) > 0 {
		t.Errorf("the run went on to write %v", files)
	}
	if log := s.read(latestRunLog); !strings.Contains(log, `"interrupted"`) {
		t.Errorf("the run log does not say that the run was interrupted:\n%s", log)
	}
}
