/// Many classes share one base, so their arrowheads crowd in its diagram.
class Shape {};

class Arc : public Shape {};
class Circle : public Shape {};
class Ellipse : public Shape {};
class Kite : public Shape {};
class Line : public Shape {};
class Polygon : public Shape {};
class Rectangle : public Shape {};
class Ring : public Shape {};
class Sector : public Shape {};
class Spiral : public Shape {};
class Star : public Shape {};
class Triangle : public Shape {};
