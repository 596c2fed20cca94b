function varargout = x02aj(varargin)
% X02AJ  The machine precision, 2^-53.
%
%   result = x02aj()
%
% This is eps in the options' defaults, and half of Octave's eps.
  varargout = call('x02aj', varargin);
end
