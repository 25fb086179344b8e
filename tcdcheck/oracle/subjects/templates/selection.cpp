// A program for tcdcheck check --exec COMMAND --protocol text --role ROLE. Fill in `answer`.
//
//   distance    one crowding distance for each point of a front; it may be infinite
//   ranks       the number of each point's front, from 0
//   survival    the `size` rows that survive
//   tournament  the winning row of each of `pairs`
//
// `violations` is empty unless you pass --constrained; then it has 0 for each feasible row.
// Rows count from 0.
// Write messages to stderr, since stdout carries the replies.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <string>
#include <vector>

using Numbers = std::vector<double>;
using Pairs = std::vector<std::array<int, 2>>;

static Numbers answer(const std::vector<Numbers> &points, int size, const Pairs &pairs, const Numbers &violations) {
    // BEGIN your code
    Numbers out;
    for (int row = 0; row < size; row++) out.push_back(row);
    for (const auto &pair : pairs) out.push_back(pair[0]);
    return out.empty() ? Numbers(points.size()) : out;
    // END your code
}

static double next() {
    std::string word;
    if (!(std::cin >> word)) std::exit(0);
    return std::strtod(word.c_str(), nullptr);
}

int main() {
    std::cout.precision(17);
    for (;;) {
        next();  // the version of the protocol
        int id = next(), n = next(), m = next(), size = next(), k = next(), constrained = next();
        std::vector<Numbers> points(n, Numbers(m));
        Pairs pairs(k);
        Numbers violations(constrained);
        for (auto &point : points) std::generate(point.begin(), point.end(), next);
        for (auto &pair : pairs) std::generate(pair.begin(), pair.end(), next);
        std::generate(violations.begin(), violations.end(), next);

        Numbers out = answer(points, size, pairs, violations);
        std::cout << id;
        for (double value : out) std::cout << ' ' << value;
        std::cout << std::endl;
    }
}
