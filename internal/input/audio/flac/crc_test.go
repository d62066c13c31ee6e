package flac

import "testing"

// The expected values are the published check values of CRC-8/SMBUS and CRC-16/UMTS.
func TestCRCCheckValues(t *testing.T) {
	data := []byte("123456789")
	if crc8(data) != 0xf4 || crc16(data) != 0xfee8 {
		t.Errorf("CRCs %#x and %#x, want 0xf4 and 0xfee8", crc8(data), crc16(data))
	}
}

// The expected values come from dividing by the polynomial one bit at a time.
func TestCRC16OfEveryLength(t *testing.T) {
	var data []byte
	var remainder uint32
	for _, sample := range testSignal(1, 1, 100, 8)[0] {
		data = append(data, byte(sample))
		remainder ^= uint32(byte(sample)) << 8
		for range 8 {
			remainder <<= 1
			if remainder > 0xffff {
				remainder ^= 0x18005
			}
		}
		if got := crc16(data); uint32(got) != remainder {
			t.Fatalf("over %d bytes: %#x, want %#x", len(data), got, remainder)
		}
	}
}
