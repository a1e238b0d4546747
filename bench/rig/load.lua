-- Sends the requests in a file in turn, and counts the answers that lack the wanted status or text.
local requests, at = {}, 0
local status_wanted, text_wanted, header_wanted
local threads = {}
wrong = 0

function setup(thread) table.insert(threads, thread) end

function init(args)
  status_wanted, text_wanted, header_wanted = tonumber(args[2]), args[3], args[4]
  for request in io.open(args[1]):read("*a"):gmatch("%Z+") do table.insert(requests, request) end
end

function request()
  at = at % #requests + 1
  return requests[at]
end

function response(status, headers, body)
  local text = header_wanted and (headers[header_wanted] or headers[header_wanted:lower()]) or body
  if status ~= status_wanted or not text:find(text_wanted, 1, true) then wrong = wrong + 1 end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get("wrong") + errors.connect + errors.read + errors.write
  local format = '{"answers":%d,"failed":%d,"late":%d,"us":%d,"p99Us":%d}'
  print(format:format(summary.requests, failed, errors.timeout, summary.duration, latency:percentile(99)))
end
