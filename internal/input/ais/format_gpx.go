package ais

import (
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/text/encoding/charmap"

	"github.com/passby/passby/acoustics/transit"
	"github.com/passby/passby/internal/input/delimited"
	"github.com/passby/passby/internal/input/timestamp"
)

const formatGPX = "GPX"

// trackPoint is a <trkpt> element.
type trackPoint struct {
	Latitude  string `xml:"lat,attr"`
	Longitude string `xml:"lon,attr"`
	Time      string `xml:"time"`
}

// scanGPX reads the track points of a GPX file. It leaves speed and course unknown.
func (s *scanner) scanGPX(text io.Reader) error {
	if s.MMSI == 0 {
		return ErrNeedsMMSI
	}
	s.summary.Format = formatGPX
	decoder := newLenientDecoder(text)
	foundPoint := false
	for {
		point, err := nextTrackPoint(decoder)
		if errors.Is(err, io.EOF) && !foundPoint {
			return errors.New("it holds no track points; export the track, not a route or waypoints")
		}
		if err != nil {
			return classifyReadError(err)
		}
		foundPoint = true
		s.summary.Records++
		fix, err := s.readTrackPoint(point)
		if err != nil {
			line, _ := decoder.InputPos()
			s.countGarbled(line, err)
			continue
		}
		if err := s.report(fix); err != nil {
			return err
		}
	}
}

// newLenientDecoder returns an XML decoder that accepts the files that chart plotters write.
func newLenientDecoder(text io.Reader) *xml.Decoder {
	// Only ASCII matters. Whatever the declared encoding, the text is read as Latin-1,
	// in which every byte is valid.
	decoder := xml.NewDecoder(charmap.ISO8859_1.NewDecoder().Reader(text))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	decoder.Strict = false // plotters do not escape an ampersand in a name
	return decoder
}

func nextTrackPoint(decoder *xml.Decoder) (trackPoint, error) {
	for {
		token, err := decoder.Token()
		if err != nil {
			return trackPoint{}, err
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "trkpt" {
			var point trackPoint
			err := decoder.DecodeElement(&point, &start)
			return point, err
		}
	}
}

func (s *scanner) readTrackPoint(point trackPoint) (transit.Fix, error) {
	fix := blankFix()
	fix.MMSI = s.MMSI
	fix.Position.Latitude, _ = delimited.Point.Number([]byte(point.Latitude))
	fix.Position.Longitude, _ = delimited.Point.Number([]byte(point.Longitude))
	stamp, err := timestamp.Parse(point.Time, "")
	if err != nil || !fix.Position.Valid() {
		return transit.Fix{}, errors.New("a track point lacks its position or its time")
	}
	if stamp.Precision > 0 {
		s.consistency.withoutSeconds++
	}
	fix.Time = stamp.Time // GPX times are UTC by definition, with or without their Z
	return fix, nil
}
