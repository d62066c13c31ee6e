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

// inNamespaceVariable is set in the environment of a test that runs in its own network namespace.
const inNamespaceVariable = "PASSBY_TEST_IN_NAMESPACE"

// rerunInNetworkNamespace runs the test again in a child process, whose network has only a loopback interface.
func rerunInNetworkNamespace(t *testing.T) {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	cmd.Env = append(os.Environ(), inNamespaceVariable+"=1")
	cmd.SysProcAttr = &syscall.SysProcAttr{
		Cloneflags:  syscall.CLONE_NEWUSER | syscall.CLONE_NEWNET,
		UidMappings: []syscall.SysProcIDMap{{HostID: os.Getuid(), Size: 1}},
		GidMappings: []syscall.SysProcIDMap{{HostID: os.Getgid(), Size: 1}},
	}
	output, err := cmd.CombinedOutput()
	if _, ok := errors.AsType[*exec.ExitError](err); ok {
		t.Fatalf("%v\n%s", err, output)
	}
	if err != nil {
		t.Skip("Prism listens on every interface, and no network namespace can be made to confine it:", err)
	}
}

// enableLoopback brings up the loopback interface, which is down in a new network namespace.
func enableLoopback() error {
	socket, err := unix.Socket(unix.AF_INET, unix.SOCK_DGRAM, 0)
	if err != nil {
		return err
	}
	defer unix.Close(socket)
	loopback, err := unix.NewIfreq("lo")
	if err != nil {
		return err
	}
	loopback.SetUint16(unix.IFF_UP)
	return unix.IoctlIfreq(socket, unix.SIOCSIFFLAGS, loopback)
}

// countSockets returns how many sockets the process has open.
func countSockets() int {
	descriptors, _ := filepath.Glob("/proc/self/fd/*")
	count := 0
	for _, descriptor := range descriptors {
		target, _ := os.Readlink(descriptor) // it may have been closed since
		if strings.HasPrefix(target, "socket:") {
			count++
		}
	}
	return count
}

// runAndWatchSockets runs a station on a runner. It returns the tables, and whether the run opened any socket.
func runAndWatchSockets(t *testing.T, runner string) (tables map[string]string, openedSockets bool) {
	s := simulate(t, midnightScene())
	s.write("audio/ARRAY_20250305T120000Z.wav", "broken")
	before := countSockets()
	most := 0
	s.run(pipelines.Options{
		Runner:   pipelines.Runner{Name: runner},
		Progress: func(pipelines.Progress) { most = max(most, countSockets()) },
	})
	return s.tables(), most > before
}

// Prism serialises every element and function, as a cluster does. It also shows that this test can detect a socket.
func TestPrismGivesTheSameTablesAndOnlyItOpensSockets(t *testing.T) {
	if testing.Short() {
		t.Skip("it starts a Prism server")
	}
	if os.Getenv(inNamespaceVariable) == "" {
		rerunInNetworkNamespace(t)
		return
	}
	if err := enableLoopback(); err != nil {
		t.Fatal(err)
	}

	want, openedSockets := runAndWatchSockets(t, "")
	if openedSockets {
		t.Error("the default runner opened a socket")
	}
	got, openedSockets := runAndWatchSockets(t, "prism")
	if !openedSockets {
		t.Error("Prism's sockets were not detected")
	}
	checkSameTables(t, "Prism", got, want)
}
