package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/passby/passby/internal/blob"
	"github.com/passby/passby/internal/command/inspect"
	"github.com/passby/passby/internal/usage"
	"github.com/passby/passby/pipelines"
)

func readingFlags(cmd *cobra.Command, o *inspect.Options) {
	cmd.Flags().StringVar(&o.Timezone, "timezone", "", "the `zone` of times that state none (default UTC)")
	cmd.Flags().StringVar((*string)(&o.TimeFormat), "time-format", "", "the `layout` of times that are not recognised, such as %Y%m%d_%H%M%S")
	cmd.Flags().StringVar((*string)(&o.DateOrder), "date-order", "", "the `order` of day and month: day-first or month-first")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if err := o.Check(); err != nil {
			return usage.Wrap(err)
		}
		return nil
	}
}

func inspectCommand() *cobra.Command {
	var o inspect.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect FILE…",
		Short: "Say what is understood of recordings, AIS logs, calibrations and other inputs",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			files, err := expand(cmd.Context(), args)
			if err != nil {
				return err
			}
			var problems []pipelines.Problem
			for _, file := range files {
				finding, err := inspect.File(cmd.Context(), file.Name, file.Object, o)
				if err != nil {
					return err
				}
				write := finding.WriteText
				if asJSON {
					write = finding.WriteJSON
				}
				if err := write(cmd.OutOrStdout()); err != nil {
					return err
				}
				if finding.Err != nil {
					problems = append(problems, pipelines.Problem{Path: file.Name, Cause: finding.Err.Error()})
				}
			}
			return reportProblems(cmd, problems)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON for each file")
	readingFlags(cmd, &o)
	return cmd
}

// expand returns the files that arguments name, as paths, globs or folders.
func expand(ctx context.Context, args []string) (files []blob.Found, err error) {
	for _, arg := range args {
		arg = filepath.ToSlash(arg)
		object, missing := blob.Stat(ctx, arg)
		found := []blob.Found{{Name: arg, Object: object}}
		if missing != nil {
			if found, _ = blob.Pattern(arg).Find(ctx, "."); len(found) == 0 {
				found, _ = blob.Pattern(arg+"/**/*").Find(ctx, ".")
			}
		}
		if len(found) == 0 {
			return nil, usage.Wrap(missing)
		}
		files = append(files, found...)
	}
	return files, nil
}

func initCommand() *cobra.Command {
	var o inspect.Options
	var out string
	cmd := &cobra.Command{
		Use:   "init [DIR]",
		Short: "Draft a station file from a folder of recordings and AIS logs",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			ctx := cmd.Context()
			dir, err := blob.Abs(cmp.Or(append(args, ".")...))
			if err != nil {
				return err
			}
			if _, err := blob.Stat(ctx, out); out != "" && !errors.Is(err, fs.ErrNotExist) {
				return usage.Errorf("%s exists; name a new file", out)
			}
			draft, err := inspect.Draft(ctx, dir, blob.Lead(out, dir), o)
			switch {
			case errors.Is(err, inspect.ErrNothing):
				return usage.Wrap(err)
			case err != nil:
				return err
			case out != "":
				return blob.WriteFile(ctx, out, []byte(draft))
			}
			_, err = fmt.Fprint(cmd.OutOrStdout(), draft)
			return err
		},
	}
	cmd.Flags().StringVar(&out, "out", "", "write this `file`, with relative paths, instead of printing one with absolute paths")
	readingFlags(cmd, &o)
	return cmd
}
