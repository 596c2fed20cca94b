function [kind, values] = ask(request, held)
% Send a request, and act on the notices and any error in the answer; see server.py.
% The answer may refer to the values in held, which Python has no form for.
  answer = decode(transport('exchange', encode(request)), held);
  while true
    switch answer{1}
      case {'return', 'callback'}
        kind = answer{1};
        values = answer(2:end);
        return
      case 'error'
        error(answer{2}, '%s', answer{3});
      case 'warning'
        warning('NAG:warning', '%s', answer{2});
      case 'stdout'
        fprintf('%s', answer{2});
      case 'stderr'
        fprintf(2, '%s', answer{2});
      case 'settings'
        transport('remember', answer{2});
    end
    answer(1:2) = [];
  end
end
