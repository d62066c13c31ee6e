package transforms

import (
	"encoding/json"
	"reflect"

	"github.com/apache/beam/sdks/v2/go/pkg/beam"

	"github.com/passby/passby/internal/engine/task"
)

// Elements are coded as JSON, because Beam's row coder cannot hold a time.Time.
func init() {
	beam.RegisterFunction(encode)
	beam.RegisterFunction(decode)
	for _, element := range []any{
		task.ScanInputs{}, task.Tracks{}, task.Audio{}, task.Hour{}, task.Measure{}, task.Survey{},
		task.ManifestUpdate{},
	} {
		beam.RegisterCoder(reflect.TypeOf(element), encode, decode)
	}
}

func encode(_ reflect.Type, element beam.T) ([]byte, error) { return json.Marshal(element) }

func decode(t reflect.Type, data []byte) (beam.T, error) {
	element := reflect.New(t)
	err := json.Unmarshal(data, element.Interface())
	return element.Elem().Interface(), err
}
