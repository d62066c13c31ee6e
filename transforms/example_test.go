package transforms_test

import (
	"context"
	"fmt"
	"log"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"
	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/direct" //nolint:staticcheck // it opens no port

	"github.com/passby/passby/internal/engine/task"
	"github.com/passby/passby/transforms"
)

// After holds back a step that reads the table tracks until that table is written.
func ExampleAfter() {
	p, s := beam.NewPipelineWithRoot()
	written := transforms.Tracks(s, beam.CreateList(s, []task.Tracks{}))
	days := transforms.After(s, written, beam.Create(s, "2025-03-04"))
	beam.ParDo0(s, func(day string) { fmt.Println("the tracks are ready for", day) }, days)

	if _, err := direct.Execute(context.Background(), p); err != nil {
		log.Fatal(err)
	}
	// Output: the tracks are ready for 2025-03-04
}
