package blob

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"time"
)

// holder is the process that has a lock.
type holder struct {
	Host  string    `json:"host"`
	PID   int       `json:"pid"`
	Start time.Time `json:"start"`
	// Space names the boot, pid namespace and user from which the process can
	// be seen. It is empty where the system does not tell.
	Space string `json:"space,omitempty"`
	// Born is the process's start in ticks since boot, since pids are reused.
	Born string `json:"born,omitempty"`
}

func self() holder {
	h := holder{PID: os.Getpid(), Start: time.Now().UTC()}
	h.Host, _ = os.Hostname()
	boot, bootErr := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, namespaceErr := os.Readlink("/proc/self/ns/pid")
	seen, _ := os.Readlink("/proc/self") // differs if /proc is another namespace's
	born, bornErr := birth(h.PID)
	if errors.Join(bootErr, namespaceErr, bornErr) == nil && seen == strconv.Itoa(h.PID) {
		h.Space, h.Born = fmt.Sprintf("%s %s %d", bytes.TrimSpace(boot), namespace, os.Getuid()), born
	}
	return h
}

// birth returns when a process started, or fs.ErrNotExist if it has ended.
func birth(pid int) (string, error) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return "", err
	}
	// After the command's name come the state (field 3) and the start (field 22): proc_pid_stat(5).
	fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	switch {
	case len(fields) < 20:
		return "", fs.ErrInvalid
	case fields[0] == "Z":
		return "", fs.ErrNotExist
	}
	return fields[19], nil
}

// fate reports whether h is provably alive or provably dead, as seen by me.
func (h holder) fate(me holder) (alive, dead bool) {
	if h.Space == "" || h.Space != me.Space || h.Host != me.Host {
		return false, false
	}
	born, err := birth(h.PID)
	if err != nil {
		return false, errors.Is(err, fs.ErrNotExist)
	}
	return born == h.Born, born != h.Born
}
