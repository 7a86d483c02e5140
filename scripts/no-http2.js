// Stands in for got's HTTP/2 client, which Needy never turns on. Merely loading that client parses every root
// certificate, which takes longer than starting Node.
export default {};
