// Package audio reads recordings: WAV with its variants, AIFF and FLAC.
//
// The Go libraries for these formats read from the start of a well-formed
// file. An archive has to be read by ranges, from files whose recorder never
// finished their headers, and for the times that recorders hide in metadata.
package audio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/passby/passby/internal/input/audio/flac"
	"github.com/passby/passby/internal/input/timestamp"
)

// The limits on a recording.
const (
	MaxChannels = 256
	MinRateHz   = 100
	MaxRateHz   = 4_000_000
	// maxMetadata bounds, in bytes, each chunk that is read for its metadata.
	maxMetadata = 4 << 20
	maxChunks   = 10_000
)

// ErrNotAudio is the error for a file of no known audio format.
var ErrNotAudio = errors.New("it is not a WAV, RF64, W64, AIFF or FLAC recording")

// Header is what is known of a recording without its samples.
type Header struct {
	Container string `json:"Container"`
	RateHz    int    `json:"RateHz"`
	Channels  int    `json:"Channels"`
	// Samples is how many the file really holds, in each channel.
	Samples  int64    `json:"Samples"`
	Encoding Encoding `json:"Encoding"`
	// Offset is where the samples begin: a byte, or in FLAC a sample's number.
	Offset int64        `json:"Offset"`
	FLAC   *flac.Stream `json:"FLAC,omitempty"`

	// Start is the time of the first sample, by the metadata that StartSource names.
	Start       timestamp.Stamp `json:"Start,omitzero"`
	StartSource string          `json:"StartSource,omitempty"`
	// Overruled are the times that less trusted metadata give for the first sample.
	Overruled []Claim `json:"Overruled,omitempty"`
	// Segments, if there are any, are stretches that each have a time of their own.
	Segments []Segment `json:"Segments,omitempty"`
	// PeakVolts and SensitivityDB are the calibration that the recorder states, or 0.
	PeakVolts     float64 `json:"PeakVolts,omitempty"`
	SensitivityDB float64 `json:"SensitivityDB,omitempty"`
	// Damage says how the file differs from what it declares.
	Damage string `json:"Damage,omitempty"`
}

// Claim is a time of the first sample, and the metadata that gives it.
type Claim struct {
	Start  timestamp.Stamp `json:"Start"`
	Source string          `json:"Source"`
}

// Segment is a stretch of a duty-cycled recording.
type Segment struct {
	First   int64 `json:"First"`
	Samples int64 `json:"Samples"`
	// After is the time since the first segment began.
	After time.Duration `json:"After"`
}

// Encoding is the form of a sample.
type Encoding struct {
	// Bits is the resolution, and Bytes the room that a sample takes outside FLAC.
	Bits      int  `json:"Bits"`
	Bytes     int  `json:"Bytes,omitempty"`
	Float     bool `json:"Float,omitempty"`
	BigEndian bool `json:"BigEndian,omitempty"`
	Unsigned  bool `json:"Unsigned,omitempty"`
}

func (e Encoding) String() string {
	if e.Float {
		return fmt.Sprintf("%d-bit float", e.Bits)
	}
	return fmt.Sprintf("%d-bit", e.Bits)
}

// Seconds returns the length of the sound.
func (h *Header) Seconds() float64 { return float64(h.Samples) / float64(h.RateHz) }

// ReadHeader reads the header of a recording, whatever its name.
//
// The start comes from the first of these that gives one: a harp chunk, GUANO,
// an AudioMoth's or icListen's tags, and a bext chunk, which editors also write.
func ReadHeader(r *io.SectionReader) (Header, error) {
	file := &watched{r: r}
	h, err := readHeader(io.NewSectionReader(file, 0, r.Size()))
	if file.err != nil {
		return Header{}, file.err
	}
	return h, err
}

// watched keeps the first failure to read, which would otherwise pass for a
// file that is cut off or has no metadata.
type watched struct {
	r   io.ReaderAt
	err error
}

func (w *watched) ReadAt(data []byte, offset int64) (int, error) {
	n, err := w.r.ReadAt(data, offset)
	if n < len(data) && w.err == nil {
		w.err = readError(offset+int64(n), err)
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

func readHeader(r *io.SectionReader) (h Header, err error) {
	if r.Size() == 0 {
		return h, errors.New("the file is empty")
	}
	head := readUpTo(r, 0, 16)
	var skipped int64
	if len(head) >= 10 && bytes.HasPrefix(head, []byte("ID3")) { // a tag that players put in front of FLAC
		skipped = 10 + int64(head[6])<<21 + int64(head[7])<<14 + int64(head[8])<<7 + int64(head[9])
		if hasFooter := head[5]&0x10 != 0; hasFooter {
			skipped += 10
		}
		head = readUpTo(r, skipped, 4)
	}
	switch magic := string(head[:min(4, len(head))]); {
	case magic == "fLaC":
		err = h.readFLAC(r, skipped)
	case len(head) < 12:
		err = ErrNotAudio
	case magic == "riff", string(head[8:12]) == "WAVE":
		err = h.readWAV(r, magic)
	case magic == "FORM" && string(head[8:11]) == "AIF":
		err = h.readAIFF(r, head[11] == 'C')
	default:
		err = ErrNotAudio
	}
	if err == nil && h.Samples == 0 {
		err = errors.New("it holds no samples")
	}
	return h, err
}

// readUpTo returns n bytes from offset on, or as many as there are.
func readUpTo(r *io.SectionReader, offset, n int64) []byte {
	data := make([]byte, max(0, min(n, r.Size()-offset)))
	got, _ := r.ReadAt(data, offset) // ReadHeader watches for failures
	return data[:got]
}

// checkFormat refuses what is past the limits or cannot be decoded.
func (h *Header) checkFormat() error {
	switch e := h.Encoding; {
	case h.Channels < 1 || h.Channels > MaxChannels:
		return fmt.Errorf("it declares %d channels, and the limit is 1 to %d", h.Channels, MaxChannels)
	case h.RateHz < MinRateHz || h.RateHz > MaxRateHz:
		return fmt.Errorf("it declares a sample rate of %d Hz, and the limit is %d to %d Hz", h.RateHz, MinRateHz, MaxRateHz)
	case h.FLAC != nil:
	case e.Float && e.Bytes != 4 && e.Bytes != 8, !e.Float && (e.Bytes < 1 || e.Bytes > 4), e.Bits < 4, e.Bits > 8*e.Bytes:
		return fmt.Errorf("it declares %s samples in %d bytes each, which is no known encoding", e, e.Bytes)
	}
	return nil
}

// found records how many samples there are, and any difference from the number declared.
func (h *Header) found(samples, declared int64) {
	h.Samples = samples
	if samples != declared {
		h.report("the header declares %.3f s of sound but the file holds %.3f s, which were used",
			float64(declared)/float64(h.RateHz), h.Seconds())
	}
}

// report adds to the damage.
func (h *Header) report(format string, args ...any) {
	if h.Damage != "" {
		h.Damage += "; "
	}
	h.Damage += fmt.Sprintf(format, args...)
}
