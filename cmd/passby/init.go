package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/inspect"
	"github.com/passby/passby/internal/usage"
)

type initFlags struct {
	options     inspect.Options
	stationFile string
}

func initCommand() *cobra.Command {
	var f initFlags
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Draft a station file from a folder of recordings and AIS logs",
		Args:  cobra.MaximumNArgs(1),
		RunE:  f.run,
	}
	cmd.Flags().StringVar(&f.stationFile, "out", "",
		"write this `file`, with relative paths, instead of printing one with absolute paths")
	addTimeFlags(cmd, &f.options)
	return cmd
}

func (f *initFlags) run(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	dir := "."
	if len(args) > 0 && args[0] != "" {
		dir = args[0]
	}
	dir, err := blob.Abs(dir)
	if err != nil {
		return err
	}
	if f.stationFile != "" {
		_, err := blob.Stat(ctx, f.stationFile)
		if !errors.Is(err, fs.ErrNotExist) {
			return usage.Errorf("%s exists; name a new file", f.stationFile)
		}
	}
	draft, err := inspect.Draft(ctx, dir, blob.RelativePrefix(f.stationFile, dir), f.options)
	if errors.Is(err, inspect.ErrNoInputs) {
		return usage.Wrap(err)
	}
	if err != nil {
		return err
	}
	if f.stationFile != "" {
		return blob.WriteFile(ctx, f.stationFile, []byte(draft))
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), draft)
	return err
}
