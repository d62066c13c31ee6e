package flac

// The polynomials of the two CRCs, without their highest term.
const (
	crc8Polynomial  = 0x07   // x⁸ + x² + x + 1
	crc16Polynomial = 0x8005 // x¹⁶ + x¹⁵ + x² + 1
)

// crc8 is the CRC of a frame header. It is zero over an intact header that includes its CRC.
func crc8(data []byte) byte {
	var crc byte
	for _, b := range data {
		crc ^= b
		for range 8 {
			carry := crc >> 7
			crc = crc<<1 ^ carry*crc8Polynomial
		}
	}
	return crc
}

// crcTables[n][b] is the CRC-16 of the byte b followed by n zero bytes.
var crcTables = makeCRCTables()

func makeCRCTables() [16][256]uint16 {
	var tables [16][256]uint16
	for b := range 256 {
		crc := uint16(b) << 8
		for n := range tables {
			for range 8 {
				carry := crc >> 15
				crc = crc<<1 ^ carry*crc16Polynomial
			}
			tables[n][b] = crc
		}
	}
	return tables
}

// crc16 is the CRC of a frame. It is zero over an intact frame that includes its CRC.
//
// It takes 16 bytes a step. The first two come last, because only they depend on the previous step.
func crc16(data []byte) uint16 {
	var crc uint16
	t := &crcTables
	for ; len(data) >= 16; data = data[16:] {
		crc = t[13][data[2]] ^ t[12][data[3]] ^ t[11][data[4]] ^ t[10][data[5]] ^ t[9][data[6]] ^
			t[8][data[7]] ^ t[7][data[8]] ^ t[6][data[9]] ^ t[5][data[10]] ^ t[4][data[11]] ^
			t[3][data[12]] ^ t[2][data[13]] ^ t[1][data[14]] ^ t[0][data[15]] ^
			t[15][data[0]^byte(crc>>8)] ^ t[14][data[1]^byte(crc)]
	}
	for _, b := range data {
		crc = crc<<8 ^ t[0][b^byte(crc>>8)]
	}
	return crc
}
