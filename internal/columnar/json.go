package columnar

import (
	"encoding/json"
	"io"
	"reflect"
	"strconv"
)

// WriteJSON writes rows as JSON Lines, with the names of their columns.
func WriteJSON[T any](w io.Writer, rows []T) error {
	columns := Columns[T]()
	for i := range rows {
		line, separator := []byte(nil), byte('{')
		for _, c := range columns {
			var value any
			if v := c.cell(reflect.ValueOf(rows).Index(i)); v.Kind() == reflect.Slice && v.Len() == 0 {
				value = []string{}
			} else if !c.null(v) {
				value = v.Interface()
			}
			text, err := json.Marshal(value)
			if err != nil {
				return err
			}
			line = append(append(strconv.AppendQuote(append(line, separator), c.Name), ':'), text...)
			separator = ','
		}
		if _, err := w.Write(append(line, '}', '\n')); err != nil {
			return err
		}
	}
	return nil
}
