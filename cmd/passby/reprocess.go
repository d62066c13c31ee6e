package main

import (
	"github.com/spf13/cobra"

	"github.com/passby/passby/pipelines"
)

func reprocessCommand() *cobra.Command {
	var options pipelines.Options
	var methodNames, stations []string
	cmd := &cobra.Command{
		Use:   "reprocess OUT --method NAME|FILE",
		Short: "Apply a method to the stored tracks and frames, without audio or AIS",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			methods, err := loadMethods(cmd.Context(), methodNames...)
			if err != nil {
				return err
			}
			options.Methods = methods
			options.Out = args[0]

			progress := showProgress(&options)
			summaries, err := pipelines.Reprocess(cmd.Context(), options, stations...)
			progress.clear()
			for _, summary := range summaries { // some stations may be done even if there is an error
				printSummary(cmd.OutOrStdout(), summary, &options)
			}
			return err
		},
	}
	cmd.Flags().StringArrayVar(&stations, "station", nil, "a station's `name`; may be repeated (default all)")
	addJobFlags(cmd, &options, &methodNames)
	markRequired(cmd, "method")
	return cmd
}
