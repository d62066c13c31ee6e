package columnar

import (
	"encoding/json"
	"io"
	"reflect"
	"strconv"
)

// WriteJSON writes rows as JSON Lines. The keys are the names of the columns, in their order.
func WriteJSON[T any](w io.Writer, rows []T) error {
	columns, err := Columns[T]()
	if err != nil {
		return err
	}
	for i := range rows {
		row := reflect.ValueOf(&rows[i]).Elem()
		line := []byte{'{'}
		for k, column := range columns {
			value, err := json.Marshal(column.jsonValue(column.cell(row)))
			if err != nil {
				return err
			}
			if k > 0 {
				line = append(line, ',')
			}
			line = strconv.AppendQuote(line, column.Name)
			line = append(line, ':')
			line = append(line, value...)
		}
		line = append(line, "}\n"...)
		if _, err := w.Write(line); err != nil {
			return err
		}
	}
	return nil
}

func (c *Column) jsonValue(v reflect.Value) any {
	if v.Kind() == reflect.Slice {
		list := make([]any, v.Len())
		for i := range list {
			list[i] = c.jsonValue(v.Index(i))
		}
		return list
	}
	if c.isNull(v) {
		return nil
	}
	return v.Interface()
}
