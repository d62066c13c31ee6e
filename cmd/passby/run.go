package main

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/render/text"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

func runCommand() *cobra.Command {
	var o pipelines.Options
	var methods []string
	var audio string
	cmd := &cobra.Command{
		Use:   "run STATION.yaml --out OUT",
		Short: "Measure every pass of a station, doing only what is stale",
		Long:  "Measure every pass of a station, doing only what is stale. The default method is echo.",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if o.OnlyTransits = audio == "transits"; !o.OnlyTransits && audio != "all" {
				return usage.Errorf("--audio is %q; use all or transits", audio)
			}
			if o.Methods, err = loadMethods(cmd.Context(), methods...); err != nil {
				return err
			}
			return run(cmd, args[0], o)
		},
	}
	f := cmd.Flags()
	f.StringVar(&o.Out, "out", "", "the `folder` of the tables")
	f.StringVar(&audio, "audio", "all", "`which` audio to read: all, or only what transits need")
	f.BoolVar(&o.Prune, "prune", false, "erase what came from input files that no longer exist")
	jobFlags(cmd, &o, &methods)
	required(cmd, "out")
	return cmd
}

func reprocessCommand() *cobra.Command {
	var o pipelines.Options
	var methods, stations []string
	cmd := &cobra.Command{
		Use:   "reprocess OUT --method NAME|FILE",
		Short: "Apply a method to the stored tracks and frames, without audio or AIS",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if o.Methods, err = loadMethods(cmd.Context(), methods...); err != nil {
				return err
			}
			o.Out = args[0]
			done := showProgress(&o)
			summaries, err := pipelines.Reprocess(cmd.Context(), o, stations...)
			done()
			for _, s := range summaries {
				printSummary(cmd.OutOrStdout(), s, &o)
			}
			return err
		},
	}
	cmd.Flags().StringArrayVar(&stations, "station", nil, "a station's `name`; may be repeated (default all)")
	jobFlags(cmd, &o, &methods)
	required(cmd, "method")
	return cmd
}

// jobFlags adds the flags that run and reprocess share.
func jobFlags(cmd *cobra.Command, o *pipelines.Options, methods *[]string) {
	cmd.Flags().StringArrayVar(methods, "method", nil, "a method's `name or file`; may be repeated")
	cmd.Flags().BoolVar(&o.DryRun, "dry-run", false, "say what would be done and why, and change nothing")
	cmd.Flags().BoolVar(&o.Force, "force", false, "redo work that is not stale")
	dateFlags(cmd, &o.From, &o.To)
	runnerFlags(cmd, &o.Runner)
}

func run(cmd *cobra.Command, station string, o pipelines.Options) error {
	done := showProgress(&o)
	summary, err := pipelines.Run(cmd.Context(), station, o)
	if done(); err != nil {
		return err
	}
	printSummary(cmd.OutOrStdout(), summary, &o)
	return reportProblems(cmd, summary.Problems)
}

func printSummary(w io.Writer, s *pipelines.Summary, o *pipelines.Options) {
	name := text.Plain(s.Station)
	if o.DryRun {
		for _, work := range s.Work {
			for _, step := range work.Steps {
				fmt.Fprintf(w, "%s  %s\n", work.Day, step)
			}
		}
		fmt.Fprintf(w, "Station %s: %s to do. Nothing was changed.\n", name, text.Count(len(s.Work), "day"))
		return
	}
	fmt.Fprintf(w, "Station %s: %s, %.2f hours of audio", name, text.Count(s.Days, "day"), s.AudioHours)
	if len(s.Work) == 0 {
		fmt.Fprint(w, "; up to date, nothing to do")
	} else if len(s.Work) < s.Days {
		fmt.Fprintf(w, "; %s needed work", text.Count(len(s.Work), "day"))
	}
	fmt.Fprintln(w, ".")
	if o.OnlyTransits && s.AudioBytes > 0 {
		fmt.Fprintf(w, "Read %.1f of %.1f MB of audio, which saved %.0f %%.\n", float64(s.AudioBytesRead)/1e6, float64(s.AudioBytes)/1e6,
			100*max(0, 1-float64(s.AudioBytesRead)/float64(s.AudioBytes)))
	}
	for _, m := range s.Methods {
		fmt.Fprintf(w, "Method %s: %s found, %d accepted, %d rejected", text.Plain(m.Name), text.Count(m.Passes, "pass"), m.Accepted, m.Passes-m.Accepted)
		var reasons []string
		for _, reason := range slices.Sorted(maps.Keys(m.Reasons)) {
			reasons = append(reasons, fmt.Sprintf("%s %d", reason, m.Reasons[reason]))
		}
		if len(reasons) > 0 {
			fmt.Fprintf(w, " (%s)", strings.Join(reasons, ", "))
		}
		fmt.Fprintln(w, ".")
	}
	if s.GarbledAIS > 0 {
		fmt.Fprintf(w, "Skipped %s.\n", text.Count(s.GarbledAIS, "garbled AIS record"))
	}
	if len(s.Problems) > 0 {
		fmt.Fprintf(w, "The table problems lists %s with the input.\n", text.Count(len(s.Problems), "fault"))
	}
	fmt.Fprintf(w, "The tables are in %s\n", text.Plain(s.Out))
}

// reportProblems names the inputs that were set aside, and returns errSetAside if there are any.
func reportProblems(cmd *cobra.Command, problems []pipelines.Problem) error {
	const most = 20
	for _, p := range problems[:min(len(problems), most)] {
		cmd.PrintErrf("passby: set aside: %s: %s\n", text.Plain(p.Path), text.Plain(p.Cause))
	}
	if len(problems) > most {
		cmd.PrintErrf("passby: set aside: %d more\n", len(problems)-most)
	}
	if len(problems) > 0 {
		return errSetAside
	}
	return nil
}
