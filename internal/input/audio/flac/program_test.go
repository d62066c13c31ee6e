package flac

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// programSetting is a signal for the flac program to encode, and the flags to do it with.
type programSetting struct {
	channels, bits, wastedBits int
	flags                      string
}

func programSettings() []programSetting {
	settings := []programSetting{
		{2, 16, 3, ""},
		{2, 24, 8, "-8"},
		{1, 24, 23, ""},
		{2, 32, 8, ""},
		{2, 16, 0, "-l 32 -q 15"},
		{2, 24, 0, "-l 32 -q 15 -r 15 -b 8192"},
		{1, 24, 0, "-l 20 -q 5"},
		{2, 32, 0, "-l 32 -m"},
		{2, 16, 0, "-l 0 -M"},
		{1, 16, 0, "--no-padding --no-seektable"},
		{1, 16, 0, "-S 10x -P 100000"},
	}
	add := func(channels, bits int, flags string) {
		settings = append(settings, programSetting{channels: channels, bits: bits, flags: flags})
	}
	for level := range 9 {
		add(2, 16, fmt.Sprint("-", level))
		add(1, 24, fmt.Sprint("-", level))
	}
	for _, blockSize := range []int{16, 17, 192, 255, 256, 257, 576, 1152, 2304, 4608, 16384, 32768, 65535} {
		add(1, 16, fmt.Sprint("-b ", blockSize))
	}
	for channels := 1; channels <= 8; channels++ {
		add(channels, 8+8*(channels%4), "")
		add(channels, 32-8*(channels%3), "-0")
	}
	for _, rateHz := range []int{
		100, 8000, 16000, 22050, 24000, 32000, 44100, 64000, 88200, 96000, 176400, 192000, 512000, 96001,
	} {
		add(1, 8, fmt.Sprint("--sample-rate=", rateHz))
	}
	return settings
}

func TestAgainstFLACProgram(t *testing.T) {
	version, err := exec.Command("flac", "--version").Output()
	if err != nil {
		t.Skip("the flac program is not installed")
	}
	for i, setting := range programSettings() {
		t.Run(fmt.Sprint(setting), func(t *testing.T) {
			if setting.bits == 32 && bytes.HasPrefix(version, []byte("flac 1.3")) {
				t.Skip("32 bits came with flac 1.4")
			}
			t.Parallel()
			signal := setting.signal(uint64(i))
			checkFile(t, setting.encode(t, signal), signal)
		})
	}
}

// signal returns a signal with the setting's wasted bits, which is longer than one block.
func (s programSetting) signal(seed uint64) [][]int64 {
	var blockSize int
	_, _ = fmt.Sscanf(s.flags, "-b %d", &blockSize) // it stays 0 for other flags
	signal := testSignal(seed, s.channels, 9001+blockSize, s.bits-s.wastedBits)
	for _, channel := range signal {
		for i := range channel {
			channel[i] <<= s.wastedBits
		}
	}
	return signal
}

// encode runs the flac program on a signal, and returns the file.
func (s programSetting) encode(t *testing.T, signal [][]int64) []byte {
	t.Helper()
	var raw []byte
	for i := range signal[0] {
		for _, channel := range signal {
			for shift := 0; shift < s.bits; shift += 8 {
				raw = append(raw, byte(channel[i]>>shift))
			}
		}
	}
	const rawInput = "--silent --lax --force-raw-format --endian=little --sign=signed --sample-rate=48000"
	flags := fmt.Sprintf("%s --channels=%d --bps=%d %s -", rawInput, s.channels, s.bits, s.flags)
	path := filepath.Join(t.TempDir(), "signal.flac")
	command := exec.Command("flac", append([]string{"-o", path}, strings.Fields(flags)...)...)
	command.Stdin = bytes.NewReader(raw)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	file, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}
