package task

import (
	"context"
	"maps"

	"github.com/passby/passby/internal/store"
)

// Commit is the receipts of one day.
type Commit []Receipt

// Do writes the day's table of problems, and then its record. Until the record
// is written, the work that the receipts stand for counts as not done.
func (t Commit) Do(ctx context.Context) ([]Receipt, error) {
	station, day := t[0].Station, t[0].Day
	record, err := station.Record(ctx, day)
	if err != nil {
		return nil, err
	}
	for _, r := range t {
		if r.Key != "" {
			record.Entries[r.Key] = r.Entry
		}
	}
	problems := station.ProblemsEntry(day, record)
	if !maps.Equal(problems.Inputs, record.Entries[store.ProblemsKey].Inputs) {
		if err := store.WriteRows(ctx, station.Path(problems.Files[0]), record.ProblemRows(), map[string]string{"station": station.Name}); err != nil {
			return nil, err
		}
		record.Entries[store.ProblemsKey] = problems
	}
	return nil, station.WriteRecord(ctx, day, record)
}
