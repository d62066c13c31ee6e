package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/pipelines"
)

// date is a flag that holds a day of UTC.
type date struct{ *time.Time }

func (date) Type() string { return "DATE" }

func (d date) String() string {
	if d.IsZero() {
		return ""
	}
	return d.Format(time.DateOnly)
}

func (d date) Set(text string) (err error) {
	if *d.Time, err = time.Parse(time.DateOnly, text); err != nil {
		return errors.New("write a date as 2025-03-04")
	}
	return nil
}

func dateFlags(cmd *cobra.Command, from, to *time.Time) {
	cmd.Flags().Var(date{from}, "from", "the first day, in UTC")
	cmd.Flags().Var(date{to}, "to", "the last day, in UTC")
}

func loadMethods(ctx context.Context, names ...string) (methods []method.Method, err error) {
	for _, name := range names {
		m, err := pipelines.LoadMethod(ctx, name)
		if err != nil {
			return nil, err
		}
		methods = append(methods, m)
	}
	return methods, nil
}

func required(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		if err := cmd.MarkFlagRequired(name); err != nil {
			panic(err) // no such flag
		}
	}
}
