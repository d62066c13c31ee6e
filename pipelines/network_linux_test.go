package pipelines_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/passby/passby/pipelines"
)

// confined runs the test again in a network of its own, which has nothing but
// loopback, and reports whether this is that run.
func confined(t *testing.T) bool {
	const flag = "PASSBY_TEST_CONFINED"
	if os.Getenv(flag) != "" {
		fd, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
		loopback, _ := unix.NewIfreq("lo")
		loopback.SetUint16(unix.IFF_UP)
		if err := errors.Join(err, unix.IoctlIfreq(fd, unix.SIOCSIFFLAGS, loopback), unix.Close(fd)); err != nil {
			t.Fatal(err)
		}
		return true
	}
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), flag+"=1")
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}}, GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	output, err := cmd.CombinedOutput()
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		t.Errorf("%v\n%s", err, output)
	} else if err != nil {
		t.Skip("Prism listens on every interface, and no network can be made to confine it:", err)
	}
	return false
}

// sockets returns how many sockets the process has open.
func sockets() (n int) {
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	for _, d := range descriptors {
		if target, _ := os.Readlink(d); strings.HasPrefix(target, "socket:") {
			n++
		}
	}
	return n
}

// Prism serialises every element and function, as a cluster does. It also shows that the count of sockets can rise.
func TestPrismGivesTheSameTablesAndOnlyItOpensSockets(t *testing.T) {
	if !confined(t) {
		return
	}
	var tables [2]map[string]string
	for i, runner := range []string{"", "prism"} {
		s, before, most := simulate(t, atMidnight()), sockets(), 0
		s.write("audio/ARRAY_20250305T120000Z.wav", "broken")
		s.run(pipelines.Options{Runner: pipelines.Runner{Name: runner}, Progress: func(pipelines.Progress) { most = max(most, sockets()) }})
		if tables[i] = s.tables(); (most > before) != (runner == "prism") {
			t.Errorf("runner %q had %d sockets open, and there were %d before", runner, most, before)
		}
	}
	same(t, "Prism", tables[1], tables[0])
}
