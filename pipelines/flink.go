package pipelines

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"
)

// flinkJob is a row of Flink's overview of its jobs.
type flinkJob struct{ JID, Name, State string }

// cancelOnFlink cancels a job through a JobManager's REST address, and waits for
// its end. A job that is still on its way there is awaited until ctx is done.
func cancelOnFlink(ctx context.Context, address, name string) error {
	jobs := "http://" + address + "/jobs/"
	const pollInterval = 250 * time.Millisecond
	absent := false
	for ; ; time.Sleep(pollInterval) {
		var overview struct{ Jobs []flinkJob }
		if err := callFlink(ctx, http.MethodGet, jobs+"overview", &overview); err != nil {
			if absent && ctx.Err() != nil {
				return nil
			}
			return err
		}
		i := slices.IndexFunc(overview.Jobs, func(j flinkJob) bool { return j.Name == name })
		absent = i < 0
		if absent {
			continue
		}
		switch job := overview.Jobs[i]; job.State {
		case "CANCELED", "FAILED", "FINISHED":
			return nil
		case "CANCELLING": // keep waiting
		default:
			if err := callFlink(ctx, http.MethodPatch, jobs+job.JID, &struct{}{}); err != nil {
				return err
			}
		}
	}
}

func callFlink(ctx context.Context, method, url string, answer any) error {
	request, err := http.NewRequestWithContext(ctx, method, url, nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode >= http.StatusMultipleChoices {
		return fmt.Errorf("%s: %s", url, response.Status)
	}
	return json.NewDecoder(response.Body).Decode(answer)
}
