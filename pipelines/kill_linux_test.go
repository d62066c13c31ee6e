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

	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

// TestVictim is the process that the other tests here kill or starve.
func TestVictim(t *testing.T) {
	dir := os.Getenv("PASSBY_TEST_VICTIM")
	if dir == "" {
		t.Skip("it runs only as another test's process")
	}
	if limit, err := strconv.ParseUint(os.Getenv("PASSBY_TEST_ROOM"), 10, 64); err == nil {
		signal.Ignore(syscall.SIGXFSZ)
		if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: limit, Max: limit}); err != nil {
			t.Fatal(err)
		}
	}
	station{t, dir}.run(pipelines.Options{})
}

func (s station) victim(env ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.Context(), os.Args[0], "-test.run=^TestVictim$")
	cmd.Env = append(append(os.Environ(), env...), "PASSBY_TEST_VICTIM="+s.dir)
	return cmd
}

// touched counts the files in out, half-written ones too, that are newer than a time.
func (s station) touched(since time.Time) (n int) {
	_ = filepath.WalkDir(s.path("out"), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			if info, err := entry.Info(); err == nil && info.ModTime().After(since) {
				n++
			}
		}
		return nil
	})
	return n
}

// killAfter kills a run once it has touched n files, and reports whether it was still alive.
func (s station) killAfter(n int) bool {
	long := time.Unix(1e9, 0)
	_ = filepath.WalkDir(s.path("out"), func(path string, _ fs.DirEntry, _ error) error { return os.Chtimes(path, long, long) })
	cmd, ended := s.victim(), make(chan error, 1)
	s.must(cmd.Start())
	go func() { ended <- cmd.Wait() }()
	for s.touched(long) < n && len(ended) == 0 {
		time.Sleep(200 * time.Microsecond)
	}
	_ = cmd.Process.Kill() // it may have ended
	return <-ended != nil
}

// readable checks that every file of every table is whole, and that no row is there twice.
func (s station) readable(when string) {
	for _, table := range []string{"spl", "tracks", "problems", "transits", "windows", "levels"} {
		s.must(os.MkdirAll(s.path("out/"+table), 0o777))
	}
	for table, all := range s.tables() {
		seen := map[string]bool{}
		for row := range strings.Lines(all) {
			if table == "spl" || table == "levels" { // a row's key comes before its levels
				row = row[:strings.Index(row, map[string]string{"spl": "clipped", "levels": "level_db"}[table])]
			}
			if seen[row] {
				s.Fatalf("%s: %s has a row twice: %s", when, table, row)
			}
			seen[row] = true
		}
	}
}

func TestKilledRunsLeaveNoTrace(t *testing.T) {
	t.Parallel()
	scene := atMidnight()
	scene.RateHz = 200
	s := simulate(t, scene)
	want := s.afresh(pipelines.Options{})
	var kills int
	for n := 1; n <= 26; n++ {
		s.must(os.RemoveAll(s.path("out")))
		if s.killAfter(n) {
			kills++
		}
		s.readable(fmt.Sprint("killed at file ", n))
		s.run(pipelines.Options{})
		same(t, fmt.Sprint("killed at file ", n), s.tables(), want)
	}
	// Files that a killed run has replaced must not pass for the old ones when its settings are taken back.
	for n := 3; n <= 15; n += 2 {
		s.edit("full_scale_db: 170", "full_scale_db: 180")
		s.edit("medium-sand", "fine-silt")
		if s.killAfter(n) {
			kills++
		}
		s.readable(fmt.Sprint("killed at new file ", n))
		s.edit("full_scale_db: 180", "full_scale_db: 170")
		s.edit("fine-silt", "medium-sand")
		s.run(pipelines.Options{})
		same(t, fmt.Sprint("killed at new file ", n), s.tables(), want)
	}
	if t.Logf("%d of 33 runs were killed before their end", kills); kills < 10 {
		t.Error("too few runs were killed")
	}
	if left := append(s.glob("out/*/*/*/.*"), s.glob("out/*/*/*/*/.*")...); len(left) > 0 {
		t.Errorf("%v were left", left)
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	s := simulate(t, atMidnight())
	want := s.afresh(pipelines.Options{})
	for _, bytes := range []int{100, 3000, 30_000} {
		output, err := s.victim(fmt.Sprint("PASSBY_TEST_ROOM=", bytes)).CombinedOutput()
		if err == nil || !strings.Contains(string(output), "cannot write") {
			t.Errorf("with room for %d bytes a file: %v\n%s", bytes, err, output)
		}
		if s.readable("out of room"); len(rows[schemas.Problem](s, "problems")) > 0 {
			t.Error("an input was blamed")
		}
	}
	s.run(pipelines.Options{})
	same(t, "with room again", s.tables(), want)
}

func TestInterruptStopsWithinTheHour(t *testing.T) {
	t.Parallel()
	s := simulate(t, atMidnight())
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	_, err := pipelines.Run(ctx, s.path("station.yaml"), pipelines.Options{Out: s.path("out"), Progress: func(p pipelines.Progress) {
		if p.Done > 0 {
			interrupt()
		}
	}})
	if !errors.Is(err, context.Canceled) || len(s.glob("out/spl/*/*/*")) > 0 || !strings.Contains(s.read("out/runs/station=small/latest.json"), `"interrupted"`) {
		t.Errorf("got %v and the files %v", err, s.glob("out/spl/*/*/*"))
	}
}
