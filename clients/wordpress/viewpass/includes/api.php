<?php
/**
 * Calls to the Viewpass service.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Error;

defined( 'ABSPATH' ) || exit;

const TIMEOUT_SECONDS = 3;

/**
 * The saved settings.
 *
 * @return array{url: string, key: string, outage: string}
 */
function settings(): array {
	return (array) get_option( 'viewpass', array() ) + array(
		'url'    => '',
		'key'    => '',
		'outage' => 'open',
	);
}

function is_connected(): bool {
	return '' !== settings()['url'] && '' !== settings()['key'];
}

/**
 * Calls the service. Once it has failed to answer, the rest of this request does not wait for it again.
 *
 * @return array|WP_Error The answer, or an error whose data is the HTTP status: 0 if there was no answer.
 */
function call( string $method, string $path, ?array $body = null, ?float $timeout = null ) {
	static $no_answer = null;
	if ( $no_answer ) {
		return $no_answer;
	}
	$response = wp_remote_request(
		settings()['url'] . $path,
		array(
			'method'      => $method,
			'timeout'     => $timeout ?? apply_filters( 'viewpass_timeout', TIMEOUT_SECONDS ),
			// A redirect would carry the key to another address.
			'redirection' => 0,
			'headers'     => array(
				'Authorization' => 'Bearer ' . settings()['key'],
				'Content-Type'  => 'application/json',
			),
			'body'        => null === $body ? null : wp_json_encode( $body ),
		)
	);
	if ( is_wp_error( $response ) ) {
		$no_answer = new WP_Error( 'unreachable', $response->get_error_message(), 0 );
		return $no_answer;
	}
	$status = (int) wp_remote_retrieve_response_code( $response );
	$answer = 204 === $status ? array() : json_decode( wp_remote_retrieve_body( $response ), true );
	if ( $status < 300 && is_array( $answer ) ) {
		return $answer;
	}
	/* translators: %d: an HTTP status. */
	$detail = $answer['detail'] ?? sprintf( __( 'The address answered with status %d, and not as Viewpass does.', 'viewpass' ), $status );
	return new WP_Error( $answer['code'] ?? 'bad-answer', $detail, $status );
}

/**
 * Whether the service answered with this problem.
 *
 * @param array|WP_Error $answer What `call` returned.
 */
function is_problem( $answer, string $code ): bool {
	return is_wp_error( $answer ) && $code === $answer->get_error_code();
}

function student_path( int $user_id ): string {
	return "/v1/students/$user_id";
}
