# The best x is 0.2 up to size 40, and 0.8 above.
BEGIN {
	size = substr(ARGV[1], 2) + 0
	miss = ARGV[3] - (size <= 40 ? 0.2 : 0.8)
	printf "cost %.3f\n", 100 + 100 * miss * miss + (ARGV[2] % 97 + int(ARGV[3] * 7919) % 89) % 50 / 50
}
