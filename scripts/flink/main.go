// Flink is the Go half of scripts/test-flink.
//
//	flink serve HOST:PORT BUCKET   serves a fake GCS with one empty bucket
//	flink simulate DIR             writes a station
//	flink compare OUT OUT          fails unless both hold the same six tables
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
)

func main() {
	var err error
	switch ctx, args := context.Background(), os.Args[1:]; {
	case len(args) == 3 && args[0] == "serve":
		err = serve(args[1], args[2])
	case len(args) == 2 && args[0] == "simulate":
		err = simulate(ctx, args[1])
	case len(args) == 3 && args[0] == "compare":
		err = compare(ctx, args[1], args[2])
	default:
		err = errors.New("usage: flink serve HOST:PORT BUCKET | simulate DIR | compare OUT OUT")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}
