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

// showProgress makes a job report on standard error: with a bar on a terminal,
// and in plain lines elsewhere. The caller calls done when the job has ended.
func showProgress(o *pipelines.Options) (done func()) {
	d := &display{terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
	o.Progress = d.progress
	o.Warn = func(warning string) {
		d.clear()
		fmt.Fprintln(os.Stderr, "passby: warning:", text.Plain(warning))
	}
	return d.clear
}

type display struct {
	terminal bool
	bar      *progressbar.ProgressBar
	step     string
	printed  time.Time
}

func (d *display) progress(p pipelines.Progress) {
	const betweenLines = 30 * time.Second
	switch {
	case d.terminal && p.Total > 0:
		if d.bar == nil {
			d.bar = progressbar.NewOptions64(p.Total.Milliseconds()+1, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(30),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetRenderBlankState(true))
		}
		if p.Step != d.step {
			d.bar.Describe(p.Step)
		}
		_ = d.bar.Set64(p.Done.Milliseconds()) // a terminal that cannot be written to need not stop the work
	case p.Step == d.step && time.Since(d.printed) < betweenLines:
	case p.Total > 0:
		d.printed = time.Now()
		fmt.Fprintf(os.Stderr, "passby: %s: %.1f of %.1f hours of audio done\n", p.Step, p.Done.Hours(), p.Total.Hours())
	default:
		d.printed = time.Now()
		fmt.Fprintln(os.Stderr, "passby:", p.Step)
	}
	d.step = p.Step
}

func (d *display) clear() {
	if d.bar != nil {
		_, d.bar = d.bar.Clear(), nil
	}
}
