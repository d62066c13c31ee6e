package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/columnar"
	"github.com/passby/passby/internal/command/transits"
	"github.com/passby/passby/pipelines"
	"github.com/passby/passby/schemas"
)

type transitsFlags struct {
	options    pipelines.Options
	methodName string
	asJSON     bool
}

func transitsCommand() *cobra.Command {
	var f transitsFlags
	cmd := &cobra.Command{
		Use:   "transits STATION.yaml",
		Short: "List the passes from AIS alone; the audio need not exist",
		Args:  cobra.ExactArgs(1),
		RunE:  f.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&f.methodName, "method", "echo", "the `method` whose reference point and screening apply")
	flags.BoolVar(&f.asJSON, "json", false, "print JSON lines with the columns of the table transits")
	addDateFlags(cmd, &f.options.From, &f.options.To)
	return cmd
}

func (f *transitsFlags) run(cmd *cobra.Command, args []string) error {
	methods, err := loadMethods(cmd.Context(), f.methodName)
	if err != nil {
		return err
	}
	f.options.Methods = methods

	progress := showProgress(&f.options)
	passes, problems, err := pipelines.Transits(cmd.Context(), args[0], f.options)
	progress.clear()
	if err != nil {
		return err
	}
	write := transits.WriteText
	if f.asJSON {
		write = columnar.WriteJSON[schemas.Transit]
	}
	if err := write(cmd.OutOrStdout(), passes); err != nil {
		return err
	}
	return reportProblems(cmd, problems)
}
