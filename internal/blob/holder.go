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

// holder identifies the process that holds a lock.
type holder struct {
	Host  string    `json:"host"`
	PID   int       `json:"pid"`
	Start time.Time `json:"start"`
	// PIDSpace names the boot, pid namespace and user from which the process can
	// be seen. It is empty on a system that does not provide them.
	PIDSpace string `json:"space,omitempty"`
	// StartTicks is when the process started, in ticks since boot. It tells processes with the same pid apart.
	StartTicks string `json:"born,omitempty"`
}

// thisProcess returns the current process as a holder.
func thisProcess() holder {
	h := holder{PID: os.Getpid(), Start: time.Now().UTC()}
	h.Host, _ = os.Hostname()
	bootID, bootErr := os.ReadFile("/proc/sys/kernel/random/boot_id")
	namespace, namespaceErr := os.Readlink("/proc/self/ns/pid")
	ticks, ticksErr := startTicks(h.PID)
	pidInProc, _ := os.Readlink("/proc/self") // differs from h.PID if /proc is another namespace's
	if errors.Join(bootErr, namespaceErr, ticksErr) == nil && pidInProc == strconv.Itoa(h.PID) {
		h.PIDSpace = fmt.Sprintf("%s %s %d", bytes.TrimSpace(bootID), namespace, os.Getuid())
		h.StartTicks = ticks
	}
	return h
}

// startTicks returns when a process started, or fs.ErrNotExist if it has ended.
func startTicks(pid int) (string, error) {
	// These count from after the command's name. They are fields 3 and 22 in proc_pid_stat(5).
	const (
		stateIndex = 0
		startIndex = 19
		zombie     = "Z"
	)
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	if err != nil {
		return "", err
	}
	afterName := stat[bytes.LastIndexByte(stat, ')')+1:]
	fields := strings.Fields(string(afterName))
	if len(fields) <= startIndex {
		return "", fs.ErrInvalid
	}
	if fields[stateIndex] == zombie {
		return "", fs.ErrNotExist
	}
	return fields[startIndex], nil
}

// processState is what one process can prove about another.
type processState int

const (
	stateUnknown processState = iota
	stateRunning
	stateEnded
)

// stateSeenFrom returns the state of h's process, as far as the observer's process can tell.
func (h holder) stateSeenFrom(observer holder) processState {
	if h.PIDSpace == "" || h.PIDSpace != observer.PIDSpace || h.Host != observer.Host {
		return stateUnknown
	}
	ticks, err := startTicks(h.PID)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return stateEnded
	case err != nil:
		return stateUnknown
	case ticks != h.StartTicks: // another process has the pid now
		return stateEnded
	}
	return stateRunning
}

// lockedError returns an [ErrLocked] that names h.
func (h holder) lockedError() error {
	return fmt.Errorf("%w (host %s, pid %d, started %s); wait for it to end",
		ErrLocked, h.Host, h.PID, h.Start.Format("2006-01-02 15:04:05 MST"))
}
