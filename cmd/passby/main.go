// Passby turns a station's hydrophone recordings and AIS logs into the
// underwater radiated noise of every ship that passed. Run passby help.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/internal/version"
	"github.com/passby/passby/pipelines"
)

// The exit statuses other than 0.
const (
	failed    = 1
	wrongUse  = 2
	someAside = 3
)

// errSetAside ends a command that did its work, but set some input aside and has said so.
var errSetAside = errors.New("some input was set aside")

func main() {
	pipelines.Init()
	os.Exit(execute())
}

func execute() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once

	var started bool
	root := &cobra.Command{
		Use:   "passby",
		Short: "Ships' underwater radiated noise from hydrophone archives and AIS",
		Long: `passby turns a station's hydrophone recordings and AIS logs into the underwater
radiated noise of every ship that passed. Start with: passby demo DIR

Exit status: 0 done, 1 failed, 2 wrong usage or settings, 3 done but some input
file was set aside in whole or in part.`,
		Version:       version.String(),
		SilenceErrors: true, SilenceUsage: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error {
			err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
			started = err == nil
			return err
		},
	}
	root.AddCommand(demoCommand(), runCommand(), reprocessCommand(), transitsCommand(), planCommand(), lossCommand(), airborneCommand(), notationsCommand(), certifyCommand(), reportCommand(), fleetCommand(), inspectCommand(), initCommand())
	root.AddCommand(exportCommand(), versionCommand())
	completeNames(root)

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case errors.Is(err, errSetAside):
		return someAside
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "passby: interrupted; the next run goes on from here")
	}
	for line := range strings.Lines(err.Error()) {
		if line = strings.TrimSpace(line); line != "" && !interruption(ctx, line) {
			fmt.Fprintln(os.Stderr, "passby:", text.Plain(line))
		}
	}
	mistake, isMistake := errors.AsType[*usage.Error](err)
	if !started || isMistake && mistake.ShowSyntax {
		fmt.Fprintf(os.Stderr, "Usage: %s\nSee %s --help.\n", cmd.UseLine(), cmd.CommandPath())
	}
	if !started || isMistake {
		return wrongUse
	}
	return failed
}

// interruption reports whether a line of an error says no more than that Ctrl-C was pressed.
func interruption(ctx context.Context, line string) bool {
	return ctx.Err() != nil && (strings.HasSuffix(line, ctx.Err().Error()) || strings.HasSuffix(line, context.Cause(ctx).Error()))
}
