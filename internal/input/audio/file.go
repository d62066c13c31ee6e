package audio

import (
	"errors"
	"fmt"
	"io"
)

// checkedReader remembers the first read that failed. Otherwise the header parsers
// would take a failed read for a file that is cut off or has no metadata.
type checkedReader struct {
	file io.ReaderAt
	err  error
}

func (r *checkedReader) ReadAt(data []byte, offset int64) (int, error) {
	n, err := r.file.ReadAt(data, offset)
	if n < len(data) && r.err == nil {
		r.err = readError(offset+int64(n), err)
	}
	return n, err
}

// readError describes a failure to read bytes that the file should have.
func readError(offset int64, err error) error {
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return fmt.Errorf("at byte %d: %w", offset, err)
}

// readUpTo returns n bytes from offset on, or as many as there are.
func readUpTo(file *io.SectionReader, offset, n int64) []byte {
	data := make([]byte, max(0, min(n, file.Size()-offset)))
	got, _ := file.ReadAt(data, offset) // ReadHeader gets the error from its checkedReader
	return data[:got]
}
