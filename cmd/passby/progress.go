package main

import (
	"fmt"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/pipelines"
)

const (
	barWidth          = 30
	barRedrawInterval = 100 * time.Millisecond
	// lineInterval is the least time between two lines about the same step.
	lineInterval = 30 * time.Second
)

// progressDisplay shows a job's progress and warnings on standard error.
// It draws a bar on a terminal, and prints plain lines elsewhere.
type progressDisplay struct {
	isTerminal bool
	// bar is nil while no bar is shown.
	bar      *progressbar.ProgressBar
	lastStep string
	lastLine time.Time
}

// showProgress makes a job report to a new display. The caller clears the display when the job has ended.
func showProgress(options *pipelines.Options) *progressDisplay {
	isTerminal := term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"
	display := &progressDisplay{isTerminal: isTerminal}
	options.Progress = display.update
	options.Warn = display.warn
	return display
}

func (d *progressDisplay) update(progress pipelines.Progress) {
	if d.isTerminal && progress.Total > 0 {
		d.drawBar(progress)
	} else if progress.Step != d.lastStep || time.Since(d.lastLine) >= lineInterval {
		d.printLine(progress)
	}
	d.lastStep = progress.Step
}

func (d *progressDisplay) drawBar(progress pipelines.Progress) {
	if d.bar == nil {
		d.bar = progressbar.NewOptions64(
			progress.Total.Milliseconds()+1,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetWidth(barWidth),
			progressbar.OptionThrottle(barRedrawInterval),
			progressbar.OptionSetRenderBlankState(true),
		)
	}
	if progress.Step != d.lastStep {
		d.bar.Describe(progress.Step)
	}
	_ = d.bar.Set64(progress.Done.Milliseconds()) // a terminal that cannot be written to need not stop the work
}

func (d *progressDisplay) printLine(progress pipelines.Progress) {
	d.lastLine = time.Now()
	if progress.Total <= 0 {
		fmt.Fprintln(os.Stderr, "passby:", progress.Step)
		return
	}
	fmt.Fprintf(os.Stderr, "passby: %s: %.1f of %.1f hours of audio done\n",
		progress.Step, progress.Done.Hours(), progress.Total.Hours())
}

func (d *progressDisplay) warn(warning string) {
	d.clear()
	fmt.Fprintln(os.Stderr, "passby: warning:", text.Plain(warning))
}

// clear removes the bar from the terminal.
func (d *progressDisplay) clear() {
	if d.bar != nil {
		_ = d.bar.Clear()
		d.bar = nil
	}
}
