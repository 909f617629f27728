"""schemathesis reads the schema from a live server on loopback and calls every operation."""

from collections import Counter

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import response_schema_conformance

from portal.api.tokens import make_token
from products.declarations import PRODUCT
from tests.exchange import ALVF


@pytest.mark.django_db(transaction=True)
def test_generated_requests_meet_no_server_error_and_get_the_documented_shapes(live_server, exchange):
    headers = {"Authorization": f"Bearer {make_token(exchange.editor, 'generated')}"}
    schema = schemathesis.openapi.from_url(f"{live_server.url}/api/v1/openapi.json", headers=headers)
    statuses = Counter()

    def exercise(operation):
        # Generated references name nothing, so most calls are pointed at a real draft and record.
        draft = exchange.change(exchange.draft(), PRODUCT, ALVF, tick="0.05")
        real = {"reference": draft.reference, "kind": "products", "key": ALVF}

        @settings(max_examples=4, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(
            st.one_of(operation.as_strategy(generation_mode=mode) for mode in GenerationMode),
            st.sampled_from([real, {"reference": draft.reference}, {}]),
        )
        def call(case, known):
            case.path_parameters = {
                name: known.get(name, each) for name, each in (case.path_parameters or {}).items()
            }
            response = case.call(headers=headers, allow_redirects=False)
            statuses[response.status_code] += 1
            case.validate_response(response, checks=[not_a_server_error, response_schema_conformance])

        call()

    for operation in schema.get_all_operations():
        exercise(operation.ok())
    assert statuses[200] > 10 and statuses[422] > 10, statuses
