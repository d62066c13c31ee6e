package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/passby/passby/acoustics/method"
	"github.com/passby/passby/pipelines"
)

// dateValue is the value of a flag that holds a day of UTC.
type dateValue struct{ day *time.Time }

func (dateValue) Type() string { return "DATE" }

func (d dateValue) String() string {
	if d.day.IsZero() {
		return ""
	}
	return d.day.Format(time.DateOnly)
}

func (d dateValue) Set(text string) error {
	day, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return errors.New("write a date as 2025-03-04")
	}
	*d.day = day
	return nil
}

func addDateFlags(cmd *cobra.Command, from, to *time.Time) {
	cmd.Flags().Var(dateValue{from}, "from", "the first day, in UTC")
	cmd.Flags().Var(dateValue{to}, "to", "the last day, in UTC")
}

// markRequired marks flags as required. It panics if the command lacks one of them.
func markRequired(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		if err := cmd.MarkFlagRequired(name); err != nil {
			panic(err)
		}
	}
}

// loadMethods loads the methods that --method names.
func loadMethods(ctx context.Context, namesOrFiles ...string) ([]method.Method, error) {
	var methods []method.Method
	for _, nameOrFile := range namesOrFiles {
		m, err := pipelines.LoadMethod(ctx, nameOrFile)
		if err != nil {
			return nil, err
		}
		methods = append(methods, m)
	}
	return methods, nil
}
